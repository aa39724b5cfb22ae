#pragma once

#include "core/base/files.h"
#include "core/data/camera.h"
#include "core/data/depth_encoding.h"

namespace depthlens {

/// A camera, and what its file says about its depth maps.
struct CameraRecord {
    Camera camera;
    std::optional<DepthKind> kind;
    std::optional<double> scale;
    std::optional<DepthRange> range;
    std::optional<int> bits;
    std::optional<double> invalid;

    /// Pictures that the file names, as a VSRS configuration does; else empty.
    Path texture, depth;
};

struct CameraFile {
    std::string format;                  ///< for the user, such as "VSRS cameras"
    std::vector<CameraRecord> records;   ///< at least one; the main view's first, where the file says which that is
    std::vector<std::string> notes;      ///< what had to be guessed, with the reason
    std::optional<Camera> depth_camera;  ///< of a calibration, posed in the frame of the first record's camera
};

/// What a camera file may leave unsaid.
struct CameraHints {
    cv::Size picture_size;
    std::optional<DepthRange> range;       ///< the user's; it replaces the file's, and its sign says which way Z counts
    bool range_from_world_origin = false;  ///< VSRS's DepthType 1
};

/// Reads any supported camera file, and converts it to Camera's conventions. Throws InputError.
CameraFile read_camera_file(const Path& path, const CameraHints& hints = {});

/// Whether a file is in one of the camera formats, though it may be damaged. Quick, and never throws.
bool looks_like_camera_file(const Path& path);

}  // namespace depthlens
