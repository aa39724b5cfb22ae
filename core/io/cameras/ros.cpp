#include "core/io/cameras/readers.h"

#include <algorithm>
#include <cmath>
#include "core/io/cameras/parts.h"
#include "core/io/cameras/sensor_region.h"

namespace depthlens::cameras {
namespace {

int count_or_zero(const Fields& fields, std::string_view name) {
    return fields.has(name) ? fields[name].whole_number(0, largest_side) : 0;
}

Camera delivered_camera(const Camera& camera, const Fields& fields) {
    const cv::Rect region(count_or_zero(fields, "roi.x_offset"), count_or_zero(fields, "roi.y_offset"),
                          count_or_zero(fields, "roi.width"), count_or_zero(fields, "roi.height"));
    if (!region.empty() && !camera.size.empty() &&
        (region.br().x > camera.size.width || region.br().y > camera.size.height))
        fields["roi.width"].fail("the region of interest reaches beyond the picture's width and height");
    return as_delivered(camera, region, {count_or_zero(fields, "binning_x"), count_or_zero(fields, "binning_y")});
}

/// A driver that has no calibration sends zeros.
const Field* unless_zero(const Field* matrix) {
    const auto is_zero = [](double value) { return value == 0; };
    return matrix != nullptr && std::ranges::all_of(matrix->numbers(), is_zero) ? nullptr : matrix;
}

}  // namespace

Reading read_ros(const Fields& fields) {
    // A calibration file, or a printed CameraInfo message.
    const bool message = fields.has("K") && fields.has("distortion_model");
    if (!message && !fields.has("camera_matrix") && fields.names_starting("camera_matrix.").empty())
        return std::nullopt;

    CameraFile file{"ROS camera_info"};
    const Field* listed = fields.find({"camera_matrix", "K"});
    const Field& matrix = listed != nullptr ? *listed : fields["camera_matrix.data"];
    if (unless_zero(&matrix) == nullptr) matrix.fail("it is all zeros, as the camera was not calibrated");
    Camera raw = pinhole(matrix);
    if (const Field* width = fields.find({"image_width", "width"}))
        raw.size = size_of(*width, fields[fields.has("height") ? "height" : "image_height"]);
    if (const Field* name = fields.find({"camera_name"})) raw.name = name->text;
    if (const Field* coefficients = fields.find({"distortion_coefficients.data", "distortion_coefficients", "D"}))
        set_distortion(raw, *coefficients, fields.find({"distortion_model"}), file.notes);
    file.records = {{raw}};

    // The world is the frame of a pair's rectified left camera, which R turns each camera parallel to.
    if (const Field* projection = unless_zero(fields.find({"projection_matrix.data", "projection_matrix", "P"}))) {
        Camera rectified = projecting(*projection);
        rectified.name = "rectified";
        rectified.size = raw.size;
        rectified.in_metres = raw.in_metres = true;
        if (const double beside = rectified.camera_from_world(0, 3); beside != 0) rectified.baseline = std::abs(beside);
        const Field* turn = unless_zero(fields.find({"rectification_matrix.data", "rectification_matrix", "R"}));
        const cv::Matx34d rectified_from_raw = turn != nullptr ? rotation_of(*turn) : cv::Matx34d::eye();
        raw.camera_from_world = composed(inverse_motion(rectified_from_raw), rectified.camera_from_world);
        if (!raw.is_distorted() && rectified_from_raw == cv::Matx34d::eye()) raw.baseline = rectified.baseline;
        file.records = {{raw}, {rectified}};
    }
    for (CameraRecord& record : file.records) record.camera = delivered_camera(record.camera, fields);
    return file;
}

}  // namespace depthlens::cameras
