#include <fmt/format.h>

#include <climits>

#include "core/io/cameras/parts.h"
#include "core/io/cameras/readers.h"

namespace depthlens::cameras {

Reading read_calibration(const Fields& fields) {
    const bool is_named = fields.has("format") && fields["format"].text == "DepthLens calibration";
    if (!is_named && !fields.has("colour_from_depth")) return std::nullopt;
    if (const int version = fields["version"].whole_number(1, INT_MAX); version > 1)
        fields["version"].fail(
            fmt::format("is {}, and this release reads only version 1; use a newer DepthLens", version));
    CameraFile file{"DepthLens calibration"};
    const auto lens = [&](const std::string& name) {
        const Field& intrinsics = fields[name + "_intrinsics"];
        const std::vector<double> k = intrinsics.numbers(4);
        Camera camera = pinhole(intrinsics, k[0], k[1], k[2], k[3]);
        camera.size = size_of(fields[name + "_size"]);
        camera.in_metres = true;
        if (fields.has(name + "_distortion")) set_distortion(camera, fields[name + "_distortion"], nullptr, file.notes);
        return camera;
    };
    file.records = {{lens("colour")}};
    file.depth_camera = lens("depth");
    const Field& pose = fields["colour_from_depth"];
    file.depth_camera->camera_from_world = inverse_motion(motion_of(pose, cv::Matx34d(pose.numbers(12).data())));
    return file;
}

}  // namespace depthlens::cameras
