#pragma once

#include "core/io/cameras/camera_file.h"
#include "core/io/formats/file_names.h"
#include "core/io/sources/input.h"
#include "core/io/sources/layouts/layout.h"
#include "core/io/sources/track.h"

namespace depthlens {

/// What the files beside the pictures say about the cameras and the depth's numbers.
struct Sidecars {
    std::optional<CameraRecord> camera, other_camera;
    std::optional<Camera> depth_camera;          ///< posed in the colour camera's frame
    KnownEncoding known;                         ///< of the depth, from its camera's file or its data set
    KnownEncoding of_camera, other_known;        ///< from the first and the second camera's file alone
    std::vector<NumberedFile> camera_per_frame;  ///< where each frame has a camera file of its own
    CameraHints hints;
    std::string camera_name;  ///< which of each such file's
    std::function<FrameFacts(const NumberedFile&)> of_frame;
    std::vector<Path> files;
    std::string camera_note;
    bool is_usual_camera = false;    ///< so a camera file beside the pictures comes first
    bool has_stated_camera = false;  ///< no camera file has replaced it, so each frame's own counts too
    bool sizes_vary = false;
    bool is_stretched = false;  ///< the depth covers the photo, whatever its shape
};

/// What the pictures' own files, DepthLens's description of them, or their data set's layout state.
Sidecars stated_facts(const FirstPictures& pictures, const Track* depth, const Track* texture,
                      const Track* other_texture, std::vector<std::string>& notes);

/// Reads the camera files that the spec names, or else takes what is `stated`, or else looks for them. A file that was
/// only found, and turns out not to fit, is left aside with a note. Throws InputError for one that was named.
Sidecars read_sidecars(const InputSpec& spec, const NumberedFile& first_picture, cv::Size size, const Sidecars& stated,

                       std::vector<std::string>& notes);

/// The camera of one of `camera_per_frame`. Throws InputError.
Camera camera_in_frame_file(const Sidecars& sidecars, int entry);

/// The folders of the pictures, and the one above a folder that is named for what it holds.
std::vector<Path> folders_round(std::initializer_list<Path> paths);

/// Whether two pictures have one shape, within the rounding of the smaller one's sides.
bool same_shape(cv::Size a, cv::Size b);

}  // namespace depthlens
