#pragma once

#include "core/io/cameras/camera_file.h"
#include "core/io/cameras/fields.h"

namespace depthlens::cameras {

struct Source {
    const Path& path;
    std::string_view text;
    const CameraHints& hints;
};

/// Empty if the file is in another format. A reader throws InputError only once it has recognised its own.
using Reading = std::optional<CameraFile>;

bool is_sintel(const Path& path);
Reading read_sintel(const Path& path);

Reading read_middlebury(const Source& source);
Reading read_matlab(const Source& source);
Reading read_kitti(const Source& source);
Reading read_realsense(const Source& source);
Reading read_vsrs_config(const Source& source);
Reading read_camera_list(const Source& source);
Reading read_matrix(const Source& source);
Reading read_pincam(const Source& source);

// These take the fields of a JSON or YAML document.
Reading read_calibration(const Fields& fields);
Reading read_immersive_video(const Fields& fields);
Reading read_open3d(const Fields& fields);
Reading read_opencv_storage(const Fields& fields);
Reading read_ros(const Fields& fields);
Reading read_euroc(const Fields& fields);
Reading read_plain(const Fields& fields);
Reading read_named_matrix(const Fields& fields);

/// The cameras of a VSRS list, in the file's frames. Throws InputError.
std::vector<Camera> vsrs_cameras(const Path& path, std::string_view text);

/// The text of a file that is small enough to be a camera file. Throws InputError.
std::string camera_text(const Path& path);

}  // namespace depthlens::cameras
