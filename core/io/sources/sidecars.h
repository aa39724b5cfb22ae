#pragma once

#include "core/io/cameras/camera_file.h"
#include "core/io/formats/file_names.h"
#include "core/io/sources/input.h"

namespace depthlens {

/// What the files beside the pictures say about the cameras and the depth's numbers.
struct Sidecars {
    std::optional<CameraRecord> camera, other_camera;
    std::optional<Camera> depth_camera;  ///< posed in the colour camera's frame
    KnownEncoding known, other_known;
    std::vector<NumberedFile> camera_per_frame;  ///< where each frame has a camera file of its own
    CameraHints hints;
    std::vector<Path> files;
};

/// Reads the camera files that the spec names, or else looks for them. A file that was only found, and turns out
/// not to fit, is left aside with a note. Throws InputError for one that was named.
Sidecars read_sidecars(const InputSpec& spec, const NumberedFile& first_picture, cv::Size size,
                       std::vector<std::string>& notes);

/// Whether two pictures have one shape, within the rounding of the smaller one's sides.
bool same_shape(cv::Size a, cv::Size b);

}  // namespace depthlens
