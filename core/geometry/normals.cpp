#include "core/geometry/normals.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"

namespace depthlens {
namespace {

/// From the neighbour before to the one after. One that is missing or beyond an edge gives way to the pixel itself.
cv::Vec3f surface_tangent(const cv::Mat1f& z, const cv::Mat3f& points, cv::Point pixel, cv::Point step) {
    constexpr float least_edge = 0.03F;  // of the distance
    const auto gap_to = [&](cv::Point other) {
        const bool is_there = cv::Rect({}, z.size()).contains(other) && !std::isnan(z(other));
        return is_there ? std::abs(z(other) - z(pixel)) : INFINITY;
    };
    const float before = gap_to(pixel - step), after = gap_to(pixel + step);
    const float edge = std::max(least_edge * z(pixel), 3 * std::min(before, after));
    return points(after < edge ? pixel + step : pixel) - points(before < edge ? pixel - step : pixel);
}

}  // namespace

cv::Mat3f surface_normals(const cv::Mat1f& z, Camera camera, int reach) {
    camera.distortion.clear();  // undistorting each pixel is slow, and hardly turns a normal
    cv::Mat3f points(z.size()), normals(z.size());
    parallel_blocks(z.rows, 32, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < z.cols; ++x) points(y, x) = camera.back_project(cv::Point(x, y), z(y, x));
        }
    });
    parallel_blocks(z.rows, 32, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < z.cols; ++x) {
                cv::Vec3f normal = surface_tangent(z, points, {x, y}, {0, reach})
                                       .cross(surface_tangent(z, points, {x, y}, {reach, 0}));
                if (!(normal.dot(normal) > 0)) normal = -points(y, x);  // a lone pixel
                normals(y, x) = std::isnan(z(y, x)) ? cv::Vec3f() : normal / std::sqrt(normal.dot(normal));
            }
        }
    });
    return normals;
}

}  // namespace depthlens
