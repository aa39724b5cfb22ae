#include "core/drawing/cloud_guides.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

#include "core/base/value_range.h"

namespace depthlens {
namespace {

void add_frustum(const CloudGuides& guides, Sketch& sketch) {
    const std::array<cv::Vec3d, 4> corners = frustum_corners(guides.camera, guides.pivot_distance);
    const auto add = [&](const cv::Vec3d& from, const cv::Vec3d& to) {
        if (const auto seen = segment_seen(guides.viewer, from, to))
            sketch.segments.push_back({seen->from, seen->to, {120, 215, 255}, 1.3 * guides.line_scale});
    };
    // From the camera's own place, its edges are the picture's.
    if (cv::norm(transform(guides.viewer.camera_from_world, {})) < guides.pivot_distance / 100) return;
    for (size_t i = 0; i < corners.size(); ++i) {
        add({}, corners[i]);
        add(corners[i], corners[(i + 1) % corners.size()]);
    }
    const cv::Vec3d up = (corners[0] + corners[1]) / 2 + (corners[0] - corners[3]) / 4;
    add(0.65 * corners[0] + 0.35 * corners[1], up);
    add(0.35 * corners[0] + 0.65 * corners[1], up);
}

/// A broad stroke with round ends, which keeps a guide readable where a light cloud lies behind it.
Sketch::Segment plate(cv::Point2d from, cv::Point2d to, double width) {
    return {from, to, {60, 48, 42}, width, 0.7};
}

void add_axes(const CloudGuides& guides, Sketch& sketch) {
    const double length = 22 * guides.line_scale;
    const cv::Point2d origin(guides.viewer.size.width - 1.9 * length, 1.9 * length);
    const cv::Vec3b colours[] = {{110, 110, 255}, {120, 230, 120}, {255, 185, 120}};
    sketch.segments.push_back(plate(origin, origin + cv::Point2d(0.1, 0), 3.5 * length));
    for (int axis = 0; axis < 3; ++axis) {
        const cv::Point2d direction(guides.viewer.camera_from_world(0, axis), guides.viewer.camera_from_world(1, axis));
        const double shown = cv::norm(direction);
        const cv::Point2d outwards = shown > 0.05 ? direction / shown : cv::Point2d(-0.7, -0.7);
        sketch.segments.push_back({origin, origin + direction * length, colours[axis], 2 * guides.line_scale});
        sketch.labels.push_back(
            {origin + (direction + outwards * 0.4) * length, std::string(1, "XYZ"[axis]), colours[axis]});
    }
}

void add_scale_bar(const CloudGuides& guides, std::string_view unit, Sketch& sketch) {
    const double per_unit = guides.viewer.fx / guides.pivot_range, margin = 12 * guides.line_scale;
    const double distance = round_step(50 * guides.line_scale / per_unit);
    const cv::Point2d right(guides.viewer.size.width - margin, guides.viewer.size.height - margin),
        left = right - cv::Point2d(distance * per_unit, 0), up(0, -margin / 3);
    sketch.segments.push_back(
        plate(left + 2.2 * up - cv::Point2d(up.y, 0), right + 2.2 * up + cv::Point2d(up.y, 0), 2.6 * margin));
    for (const auto& [from, to] : {std::pair(left, right), {left, left + up}, {right, right + up}})
        sketch.segments.push_back({.from = from, .to = to, .width = 1.5 * guides.line_scale});
    sketch.labels.push_back(
        {(left + right) / 2 + 3 * up, fmt::format("{:g}{}{}", distance, unit.empty() ? "" : " ", unit)});
}

}  // namespace

cv::Mat3b cloud_background(cv::Size size) {
    const cv::Vec3d top(116, 100, 88), bottom(66, 56, 50);
    cv::Mat3b background(size);
    for (int y = 0; y < size.height; ++y)
        std::fill_n(background[y], size.width, cv::Vec3b(top + (bottom - top) * (1.0 * y / size.height)));
    return background;
}

std::array<cv::Vec3d, 4> frustum_corners(const Camera& camera, double pivot_distance) {
    const double z = pivot_distance / 9, right = camera.size.width - 0.5, bottom = camera.size.height - 0.5;
    return {camera.back_project({-0.5, -0.5}, z), camera.back_project({right, -0.5}, z),
            camera.back_project({right, bottom}, z), camera.back_project({-0.5, bottom}, z)};
}

std::optional<Sketch::Segment> segment_seen(const Camera& viewer, const cv::Vec3d& from, const cv::Vec3d& to) {
    cv::Vec3d a = transform(viewer.camera_from_world, from), b = transform(viewer.camera_from_world, to);
    const double across = viewer.size.width / (2 * viewer.fx), down = viewer.size.height / (2 * viewer.fy);
    for (const cv::Vec3d& inwards :
         {cv::Vec3d(1, 0, across), cv::Vec3d(-1, 0, across), cv::Vec3d(0, 1, down), cv::Vec3d(0, -1, down)}) {
        const double of_a = a.dot(inwards), of_b = b.dot(inwards);
        if (!(of_a > 0 || of_b > 0)) return std::nullopt;
        if (of_a < 0 || of_b < 0) (of_a < 0 ? a : b) = a + (b - a) * (of_a / (of_a - of_b));
    }
    if (!(std::min(a[2], b[2]) > 1e-9 * std::max(a[2], b[2]))) return std::nullopt;
    const cv::Point2d half(0.5, 0.5);
    return Sketch::Segment{viewer.project(a) + half, viewer.project(b) + half};
}

void CloudGuides::draw_grid(cv::Mat3b& background) const {
    constexpr int fraction_bits = 4;
    cv::Vec3d low, high;  // the camera is within them
    for (const cv::Vec3d& point : outline) {
        for (int axis = 0; axis < 3; ++axis)
            std::tie(low[axis], high[axis]) =
                std::pair(std::min(low[axis], point[axis]), std::max(high[axis], point[axis]));
    }
    const double extent = std::max(high[0] - low[0], high[2] - low[2]);
    if (!(extent > 0)) return;
    const double step = round_step(extent / 12);
    const auto draw = [&](const cv::Vec3d& from, const cv::Vec3d& to) {
        if (const auto seen = segment_seen(viewer, from, to))
            cv::line(background, seen->from * (1 << fraction_bits), seen->to * (1 << fraction_bits), {128, 114, 104},
                     std::max(1, cvFloor(line_scale)), cv::LINE_AA, fraction_bits);
    };
    const int left = cvFloor(low[0] / step), right = cvCeil(high[0] / step), front = cvFloor(low[2] / step),
              back = cvCeil(high[2] / step);
    for (int x = left; x <= right; ++x) draw({x * step, high[1], front * step}, {x * step, high[1], back * step});
    for (int z = front; z <= back; ++z) draw({left * step, high[1], z * step}, {right * step, high[1], z * step});
}

Sketch CloudGuides::sketch() const {
    Sketch sketch;
    if (camera.projection == Projection::Perspective) add_frustum(*this, sketch);
    add_axes(*this, sketch);
    if (unit) add_scale_bar(*this, *unit, sketch);
    return sketch;
}

}  // namespace depthlens
