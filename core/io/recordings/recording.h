#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/data/camera.h"
#include "core/io/formats/raster_stream.h"
#include "core/io/meaning/known_encoding.h"

namespace depthlens {

enum class StreamContent { Colour, Grey, Depth, Truth, Confidence, Other };

/// One sequence of pictures in a recording.
struct RecordedStream {
    std::string name;
    StreamContent content = StreamContent::Other;
    cv::Size size;
    size_t frames = 1;
    std::vector<double> seconds;   ///< one for each frame, rising; or none
    std::optional<Camera> camera;  ///< posed in its rig
    std::string rig;               ///< the poses of two streams relate only if this is the same
    KnownEncoding known;
};

/// A file, or a bag's folder, that holds named streams: a sensor's recording, a photo with its depth, or arrays.
/// Safe to use from several threads.
class Recording {
public:
    virtual ~Recording() = default;
    /// Throws FormatError.
    virtual Raster read(size_t stream, int index) const = 0;

    std::string format;  ///< for the user, such as "ROS 1 bag"
    std::vector<RecordedStream> streams;
    std::vector<std::string> notes;
    std::vector<Path> parts;  ///< the files of a folder
};

using RecordingPtr = std::shared_ptr<const Recording>;

/// Null if the path is in no format of recordings. It reads only the index, and does so once for all who have it open.
/// Throws InputError.
RecordingPtr open_recording(const Path& path);

/// Whether it ends as the file of a ROS bag does.
bool is_named_as_bag(const Path& file);

// The formats, each with a file of its own and a line in recording.cpp. `start` is the file's first 64 bytes, and is
// empty for a folder. Each gives null for a file of another kind, and throws FormatError for a faulty one of its own.
RecordingPtr open_ros1_bag(const Path& path, Bytes start);
RecordingPtr open_ros2_bag(const Path& path, Bytes start);
RecordingPtr open_kinect_recording(const Path& path, Bytes start);
RecordingPtr open_portrait_jpeg(const Path& path, Bytes start);
RecordingPtr open_heic(const Path& path, Bytes start);
RecordingPtr open_hdf5(const Path& path, Bytes start);
RecordingPtr open_matlab(const Path& path, Bytes start);

}  // namespace depthlens
