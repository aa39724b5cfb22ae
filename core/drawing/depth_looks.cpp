#include "core/drawing/depth_looks.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "core/drawing/colour_map.h"

namespace depthlens {
namespace {

cv::Vec3f colour_of_normal(const cv::Vec3f& normal) {
    return cv::Vec3f(1 - normal[2], 1 - normal[1], 1 + normal[0]) * 127.5F;
}

template <class Paint>
cv::Mat3b painted_by_normal(const cv::Mat3f& normals, Paint paint) {
    cv::Mat3b colours(normals.size());
    for (int y = 0; y < normals.rows; ++y) {
        std::transform(normals[y], normals[y] + normals.cols, colours[y], [&](const cv::Vec3f& normal) {
            return normal == cv::Vec3f() ? missing_colour : cv::Vec3b(paint(normal));
        });
    }
    return colours;
}

}  // namespace

cv::Mat3b shaded_relief(const cv::Mat3f& normals) {
    const cv::Vec3f to_light = cv::normalize(cv::Vec3f(-0.55F, -0.6F, -0.58F)), clay(218, 238, 255);
    return painted_by_normal(normals, [&](const cv::Vec3f& normal) {
        // The light wraps round, so that what faces away from it keeps its detail.
        const float lit = 0.5F + 0.5F * normal.dot(to_light);
        return clay * (0.08F + 0.92F * lit * lit);
    });
}

cv::Mat3b normal_colours(const cv::Mat3f& normals) {
    return painted_by_normal(normals, colour_of_normal);
}

std::vector<LegendEntry> legend_of_normals() {
    return {{"faces right", colour_of_normal({1, 0, 0}), false},
            {"up", colour_of_normal({0, -1, 0}), false},
            {"the camera", colour_of_normal({0, 0, -1}), false}};
}

cv::Mat3b blended_over(const cv::Mat3b& texture, const cv::Mat3b& depth_colours) {
    // Without its own hues, the picture gives only edges, and every change of hue is the depth's.
    cv::Mat grey;
    cv::cvtColor(texture, grey, cv::COLOR_BGR2GRAY);
    cv::cvtColor(grey, grey, cv::COLOR_GRAY2BGR);
    cv::Mat3b blend;
    cv::addWeighted(grey, 0.5, depth_colours, 0.62, 0, blend);
    return blend;
}

}  // namespace depthlens
