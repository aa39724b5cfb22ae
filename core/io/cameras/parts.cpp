#include "core/io/cameras/parts.h"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>
#include "core/base/text.h"

namespace depthlens::cameras {
namespace {

constexpr double tiny = 1e-9;
constexpr double least_focal_length = 1e-3;
constexpr double rotation_tolerance = 0.02;  // allows for a matrix printed with two decimals

}  // namespace

Camera pinhole(const Field& where, const cv::Matx33d& k) {
    if (std::abs(k(1, 0)) + std::abs(k(2, 0)) + std::abs(k(2, 1)) + std::abs(k(2, 2) - 1) > 1e-6)
        where.fail("the intrinsic matrix does not have the form [fx s cx; 0 fy cy; 0 0 1]");
    if (std::min(k(0, 0), k(1, 1)) < least_focal_length)
        where.fail(
            fmt::format("the focal lengths must be positive numbers of pixels, but are {} and {}", k(0, 0), k(1, 1)));
    return {.fx = k(0, 0), .fy = k(1, 1), .cx = k(0, 2), .cy = k(1, 2), .skew = k(0, 1)};
}

Camera pinhole(const Field& where, double fx, double fy, double cx, double cy) {
    return pinhole(where, {fx, 0, cx, 0, fy, cy, 0, 0, 1});
}

Camera pinhole(const Field& matrix_by_rows) {
    // MATLAB and Apple list it by columns, which shows in where the zeros are.
    const cv::Matx33d k(matrix_by_rows.numbers(9).data());
    return pinhole(matrix_by_rows, k(0, 2) == 0 && k(1, 2) == 0 && k(2, 0) != 0 ? k.t() : k);
}

Camera projecting(const Field& projection) {
    const cv::Matx34d p(projection.numbers(12).data());
    Camera camera = pinhole(projection, p.get_minor<3, 3>(0, 0));
    const double z = p(2, 3), y = (p(1, 3) - camera.cy * z) / camera.fy;
    camera.camera_from_world =
        rigid_motion(cv::Matx33d::eye(), {(p(0, 3) - camera.cx * z - camera.skew * y) / camera.fx, y, z});
    return camera;
}

cv::Matx34d rotation_of(const Field& matrix) {
    return motion_of(matrix, rigid_motion(cv::Matx33d(matrix.numbers(9).data()), {}));
}

cv::Matx34d motion_of(const Field& where, const cv::Matx34d& motion) {
    const cv::Matx33d given = motion.get_minor<3, 3>(0, 0);
    if (cv::norm(given * given.t() - cv::Matx33d::eye(), cv::NORM_INF) > rotation_tolerance)
        where.fail("the pose's 3x3 part is not a rotation");
    if (cv::determinant(given) < 0) where.fail("the pose's 3x3 part is a mirror image, not a rotation");
    cv::Matx31d stretch;
    cv::Matx33d u, vt;
    cv::SVD::compute(given, stretch, u, vt);
    return rigid_motion(u * vt, {motion(0, 3), motion(1, 3), motion(2, 3)});
}

cv::Size size_of(const Field& width, const Field& height) {
    return {width.whole_number(1, largest_side), height.whole_number(1, largest_side)};
}

cv::Size size_of(const Field& width_and_height) {
    const std::vector<double> sides = width_and_height.numbers(2);
    Field width = width_and_height, height = width_and_height;
    width.text = fmt::to_string(sides[0]);
    height.text = fmt::to_string(sides[1]);
    return size_of(width, height);
}

DepthRange range_of(const Field& where, double z_near, double z_far) {
    const bool usable =
        z_near * z_far > 0 && std::abs(z_near) > tiny && std::abs(z_far) > std::abs(z_near) * (1 + tiny);
    if (!usable)
        where.fail(
            fmt::format("near is {} and far is {}; they must have one sign, with near closer to 0", z_near, z_far));
    return {z_near, z_far};
}

void set_levels(CameraRecord& record, const std::optional<DepthRange>& range, bool from_world_origin) {
    record.kind = DepthKind::Level;
    if (range) record.range = {std::abs(range->z_near), std::abs(range->z_far)};
    const double sign = range && range->z_far < 0 ? -1 : 1;

    Camera& camera = record.camera;
    const cv::Matx34d pose = camera.world_from_camera();
    const bool behind = range && (from_world_origin ? (range->z_far - pose(2, 3)) * pose(2, 2) : sign) < 0;

    // P and -P are seen at one pixel. So a scene at negative Z is negated, in the camera's frame and the world's.
    const double facing = behind ? -1 : 1;
    for (int row = 0; row < 3; ++row) camera.camera_from_world(row, 3) *= facing;
    if (from_world_origin)
        camera.level_axis = sign * cv::Vec4d(facing * pose(2, 0), facing * pose(2, 1), facing * pose(2, 2), pose(2, 3));
}

void set_distortion(Camera& camera, const Field& coefficients, const Field* model, std::vector<std::string>& notes) {
    const std::vector<double> values = coefficients.numbers();
    const std::string name = model != nullptr && !model->text.empty() ? to_lower(model->text) : "plumb_bob";
    // Such a lens is no pinhole even if its coefficients are zero.
    if (name == "equidistant" || name == "fisheye" || name.starts_with("kannala")) {
        notes.push_back(fmt::format(
            "The lens is a fisheye (\"{:.40}\"), and its distortion is ignored, so straight things bend in 3D; "
            "undistort the pictures first.",
            name));
        return;
    }
    if (std::ranges::all_of(values, [](double value) { return value == 0; })) return;
    if (name != "plumb_bob" && name != "rational_polynomial" && name != "radial-tangential" && name != "radtan") {
        notes.push_back(fmt::format("Lens distortion is ignored: the model \"{:.40}\" is not supported.", name));
        return;
    }
    constexpr std::array<size_t, 5> counts{4, 5, 8, 12, 14};
    if (std::ranges::count(counts, values.size()) == 0)
        coefficients.fail(fmt::format("4, 5, 8, 12 or 14 numbers are needed, but there are {}", values.size()));
    camera.distortion = values;
}

}  // namespace depthlens::cameras
