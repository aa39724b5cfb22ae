#include "core/io/cameras/readers.h"

#include <cmath>
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {

Reading read_ros(const Fields& fields) {
    // A calibration file, or a printed CameraInfo message.
    const bool message = fields.has("K") && fields.has("distortion_model");
    if (!message && fields.names_starting("camera_matrix").empty()) return std::nullopt;

    CameraFile file{"ROS camera_info"};
    const Field* matrix = fields.find({"camera_matrix", "K"});
    Camera camera = pinhole(matrix != nullptr ? *matrix : fields["camera_matrix.data"]);
    if (const Field* width = fields.find({"image_width", "width"}))
        camera.size = size_of(*width, fields[fields.has("height") ? "height" : "image_height"]);
    if (const Field* name = fields.find({"camera_name"})) camera.name = name->text;
    if (const Field* coefficients = fields.find({"distortion_coefficients.data", "distortion_coefficients", "D"}))
        set_distortion(camera, *coefficients, fields.find({"distortion_model"}), file.notes);
    file.records = {{camera}};

    if (const Field* projection = fields.find({"projection_matrix.data", "P"})) {
        const cv::Matx34d p(projection->numbers(12).data());
        if (p(0, 0) == 0) return file;  // not calibrated
        Camera rectified = pinhole(*projection, p.get_minor<3, 3>(0, 0));
        rectified.name = "rectified";
        rectified.size = camera.size;
        if (p(0, 3) != 0) {
            rectified.camera_from_world(0, 3) = p(0, 3) / p(0, 0);
            rectified.baseline = std::abs(p(0, 3) / p(0, 0));
            rectified.in_metres = true;
        }
        file.records.push_back({rectified});
    }
    return file;
}

}  // namespace depthlens::cameras
