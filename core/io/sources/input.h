#pragma once

#include <map>

#include "core/base/error.h"
#include "core/data/source.h"
#include "core/io/formats/raster_stream.h"
#include "core/io/meaning/encoding_guess.h"

namespace depthlens {

/// Frames by their place in the sequence, from 0, with both ends included.
struct FrameRange {
    int first = 0;
    std::optional<int> last;
    int step = 1;

    bool operator==(const FrameRange&) const = default;
};

/// Which files to open, and what the user has said about them. Paths that are empty are not used.
/// A path of pictures is a file, a folder, a pattern, a list or a recording.
struct InputSpec {
    std::string demo;  ///< the id of a generated scene, to open in place of files
    Path texture;
    Path depth;
    Path truth;
    Path region;  ///< a mask: the boundary for the bad point rate, and what counts against the truth
    Path sensor_confidence;
    Path trajectory;
    Path other_texture;
    Path other_depth;
    Path third_texture;
    Path third_depth;
    Path synthesized;
    Path camera;  ///< if empty, one is looked for beside the pictures, unless `no_camera` is set
    Path other_camera;
    Path depth_camera;  ///< where that is not the colour camera
    Path recording;     ///< one file with all the streams, to open in place of pictures

    std::vector<Path> further_depths;  ///< of the first view

    std::map<std::string, std::string, std::less<>> streams;  ///< in files of several, by the role's key
    std::string camera_name, other_camera_name;               ///< in a file of several
    bool no_camera = false;
    std::optional<cv::Vec4d> intrinsics;  ///< fx, fy, cx, cy
    std::optional<cv::Vec4d> depth_intrinsics;
    std::optional<cv::Matx34d> colour_from_depth;  ///< metres
    int depth_lag = 0;                     ///< each colour frame takes the depth that comes so many frames later
    std::optional<double> other_position;  ///< baselines to the right
    std::optional<double> third_position;
    bool range_from_world_origin = false;

    EncodingOverrides overrides;          ///< for every depth map
    std::optional<DepthKind> truth_kind;  ///< where the truth differs from the depth
    std::optional<double> truth_scale;
    RawLayout raw;  ///< the size is that of every raw file; the pixel format is the depth's
    std::string texture_pixel_format;
    bool stretch = false;  ///< accept a depth map of another shape than the texture
    FrameRange frames;

    /// Why each file got its role, where the user did not say.
    std::vector<std::string> reasons;

    bool empty() const { return demo.empty() && recording.empty() && texture.empty() && depth.empty(); }
    const Path& main_path() const { return depth.empty() ? (texture.empty() ? recording : texture) : depth; }
    std::vector<Path> paths() const;
    /// Empty where the likeliest is wanted.
    std::string stream_of(Path InputSpec::*role) const;

    /// Gives a role another file, which has other streams.
    void replace(Path InputSpec::*role, const Path& path);

    /// As the depth if there is none, and else as a further one, unless it is there already.
    void add_depth(const Path& path);

    /// As the first view's camera file if there is none, and else as the second's.
    void add_camera(const Path& path) { (camera.empty() || camera == path ? camera : other_camera) = path; }
};

/// A path of an InputSpec, for code that treats all alike.
struct InputRole {
    std::string_view key;  ///< the flag without its dashes, and the name in projects
    std::string_view label;
    std::string_view help;
    Path InputSpec::*path;
    bool has_streams = false;  ///< one stream of a recording can be named for it
};

std::span<const InputRole> input_roles();

/// What still applies to other pictures: how files are read, the cameras and the region.
InputSpec reading_flags(InputSpec flags);

/// An InputError that only the user's answer resolves. The message names the flag; the window opens a dialog.
class OpenQuestion : public InputError {
public:
    using InputError::InputError;

    /// What has been worked out so far, if that is more than was given.
    std::shared_ptr<const InputSpec> so_far;
};

/// Opens all frames of the files, reading only their lists and the first frame. Throws InputError.
FrameSourcePtr open_files(const InputSpec& spec);

}  // namespace depthlens
