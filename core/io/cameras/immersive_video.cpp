#include "core/io/cameras/readers.h"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include "core/base/text.h"
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {
namespace {

constexpr double radians_per_degree = CV_PI / 180;

/// The format has x forward, y left and z up, for the world and the cameras alike.
cv::Matx34d camera_from_world(const Field& position, const Field& rotation) {
    const cv::Vec3d angles = cv::Vec3d(rotation.numbers(3).data()) * radians_per_degree;
    const auto about = [](int axis, double angle) {
        const int a = (axis + 1) % 3, b = (axis + 2) % 3;
        cv::Matx33d turn = cv::Matx33d::eye();
        turn(a, a) = turn(b, b) = std::cos(angle);
        turn(b, a) = std::sin(angle);
        turn(a, b) = -std::sin(angle);
        return turn;
    };
    const cv::Matx33d yaw_pitch_roll = about(2, angles[0]) * about(1, angles[1]) * about(0, angles[2]);
    const cv::Matx33d ours(0, -1, 0, 0, 0, -1, 1, 0, 0);
    return inverse_motion(rigid_motion(ours * yaw_pitch_roll * ours.t(), ours * cv::Vec3d(position.numbers(3).data())));
}

/// Pixels per radian, and the pixel at angle 0. Angles grow leftward and upward.
cv::Vec2d angular_axis(const Field& range, int pixels, double widest) {
    const std::vector<double> degrees = range.numbers(2);
    const double span = degrees[1] - degrees[0];
    if (span < 1e-3 || span > widest + 1e-3)
        range.fail(fmt::format("the angles must rise, by at most {} degrees", widest));
    return {pixels / (span * radians_per_degree), pixels * degrees[1] / span - 0.5};
}

/// The format's pixel centres are at halves.
Camera intrinsics(const Fields& fields, const std::string& prefix, cv::Size size) {
    const Field& projection = fields[prefix + "Projection"];
    if (to_lower(projection.text) == "perspective") {
        const std::vector<double> focal = fields[prefix + "Focal"].numbers(2);
        const std::vector<double> centre = fields[prefix + "Principle_point"].numbers(2);
        return pinhole(fields[prefix + "Focal"], std::abs(focal[0]), std::abs(focal[1]), centre[0] - 0.5,
                       centre[1] - 0.5);
    }
    if (to_lower(projection.text) != "equirectangular")
        projection.fail("only Perspective and Equirectangular are supported");
    const cv::Vec2d x = angular_axis(fields[prefix + "Hor_range"], size.width, 360);
    const cv::Vec2d y = angular_axis(fields[prefix + "Ver_range"], size.height, 180);
    return {.fx = x[0], .fy = y[0], .cx = x[1], .cy = y[1], .projection = Projection::Equirectangular};
}

/// The far end may be infinite, which writers spell as a word, as null or as the largest float.
DepthRange depth_range_in(const Field& range) {
    const std::vector<std::string_view> ends = split(range.text);
    const double given = ends.size() == 2 ? parse_number(ends[1]).value_or(0) : 0;
    if (ends.size() != 2 || (ends[1] != "null" && !(std::abs(given) > 1e12))) {
        const std::vector<double> finite = range.numbers(2);
        return range_of(range, finite[0], finite[1]);
    }
    const double z_near = Field{range.file, range.line, range.name, std::string(ends[0])}.number();
    return range_of(range, z_near, std::copysign(INFINITY, z_near));
}

/// A negative focal length reverses its axis, and a negative distance all three. Where that leaves a mirror image,
/// the world's axes are reversed too, so that the pose stays a rotation.
void reverse_axes(Camera& camera, const cv::Vec3d& signs) {
    const cv::Matx33d reversal = cv::Matx33d::diag(signs);
    camera.camera_from_world = reversal * camera.camera_from_world;
    if (cv::determinant(reversal) < 0)
        camera.camera_from_world = camera.camera_from_world * cv::Matx44d::diag({signs[0], signs[1], signs[2], 1});
}

CameraRecord record_at(const Fields& fields, const std::string& prefix) {
    const cv::Size size = size_of(fields[prefix + "Resolution"]);
    CameraRecord record{.camera = intrinsics(fields, prefix, size), .kind = DepthKind::Level};
    record.camera.name = fields[prefix + "Name"].text;
    record.camera.size = size;
    record.camera.camera_from_world = camera_from_world(fields[prefix + "Position"], fields[prefix + "Rotation"]);
    record.camera.in_metres = !fields.has("lengthsInMeters") || fields["lengthsInMeters"].truth();
    cv::Vec3d signs(1, 1, 1);
    if (record.camera.projection == Projection::Perspective) {
        const std::vector<double> focal = fields[prefix + "Focal"].numbers(2);
        signs = {std::copysign(1, focal[0]), std::copysign(1, focal[1]), 1};
    }
    if (const Field* field = fields.find({prefix + "Depth_range"})) {
        const DepthRange range = depth_range_in(*field);
        record.range = {std::abs(range.z_near), std::abs(range.z_far)};
        if (range.z_near < 0) signs = -signs;
    }
    reverse_axes(record.camera, signs);
    if (const Field* bits = fields.find({prefix + "BitDepthDepth"})) {
        const int count = bits->whole_number(1, 32);
        if (count <= 16) record.bits = count;  // 32 stands for floating point
    }
    if (const Field* flag = fields.find({prefix + "HasInvalidDepth"}); flag != nullptr && flag->truth())
        record.invalid = 0;
    return record;
}

}  // namespace

Reading read_immersive_video(const Fields& fields) {
    if (!fields.has("cameras.0.Projection") && !fields.has("cameras.0.Depth_range")) return std::nullopt;
    CameraFile file{"MPEG immersive video"};
    for (int i = 0;; ++i) {
        const std::string prefix = fmt::format("cameras.{}.", i);
        if (fields.names_starting(prefix).empty()) break;
        file.records.push_back(record_at(fields, prefix));
    }
    // The viewport is a virtual camera, with no pictures.
    std::stable_partition(file.records.begin(), file.records.end(),
                          [](const CameraRecord& record) { return record.camera.name != "viewport"; });
    return file;
}

}  // namespace depthlens::cameras
