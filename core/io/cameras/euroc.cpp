#include "core/io/cameras/readers.h"

#include "core/base/text.h"
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {

Reading read_euroc(const Fields& fields) {
    if (!fields.has("intrinsics") && !(fields.has("T_BS.data") && fields.has("resolution"))) return std::nullopt;
    if (const Field* model = fields.find({"camera_model"}); model != nullptr && to_lower(model->text) != "pinhole")
        model->fail("only pinhole cameras are supported");

    CameraFile file{"EuRoC sensor"};
    const std::vector<double> k = fields["intrinsics"].numbers(4);
    Camera camera = pinhole(fields["intrinsics"], k[0], k[1], k[2], k[3]);
    camera.size = size_of(fields["resolution"]);
    if (!fields.names_starting("t_bs").empty()) {
        const Field& pose = fields["T_BS.data"];
        camera.camera_from_world = inverse_motion(motion_of(pose, cv::Matx34d(pose.numbers(16).data())));
        camera.in_metres = true;
    }
    if (const Field* coefficients = fields.find({"distortion_coefficients", "distortion_coeffs"}))
        set_distortion(camera, *coefficients, fields.find({"distortion_model"}), file.notes);
    file.records = {{camera}};
    return file;
}

}  // namespace depthlens::cameras
