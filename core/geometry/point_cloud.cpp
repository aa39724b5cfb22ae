#include "core/geometry/point_cloud.h"

#include <algorithm>
#include <cmath>

namespace depthlens {
namespace {

/// Whether a pixel stands apart from its neighbours on both sides, along its row or its column.
bool is_flying(const cv::Mat1f& z, int x, int y, float cut) {
    const float reach = cut * z(y, x);
    const auto apart = [&](int other_x, int other_y) { return std::abs(z(other_y, other_x) - z(y, x)) > reach; };
    return (x > 0 && x + 1 < z.cols && apart(x - 1, y) && apart(x + 1, y)) ||
           (y > 0 && y + 1 < z.rows && apart(x, y - 1) && apart(x, y + 1));
}

void triangulate(const cv::Mat1f& z, const cv::Mat1i& indices, float cut, PointCloud& cloud) {
    // Not the point's own Z, which is negative in half of a panorama.
    const auto distance = [&](int point) { return z(cloud.pixels[point]); };
    const auto add = [&](int a, int b, int c) {
        if (a < 0 || b < 0 || c < 0) return;
        const auto [nearest, farthest] = std::minmax({distance(a), distance(b), distance(c)});
        if (farthest - nearest <= cut * nearest) cloud.triangles.emplace_back(a, b, c);
    };
    for (int y = 0; y + 1 < indices.rows; ++y) {
        for (int x = 0; x + 1 < indices.cols; ++x) {
            add(indices(y, x), indices(y + 1, x), indices(y, x + 1));
            add(indices(y, x + 1), indices(y + 1, x), indices(y + 1, x + 1));
        }
    }
}

}  // namespace

const OptionTable<CloudOptions>& cloud_option_table() {
    static const OptionTable<CloudOptions> table{
        option(&CloudOptions::style, "style", "Draw", "A point for each pixel, or triangles between them.",
               {.choices = {"points", "surface"}}),
        option(&CloudOptions::views, "views", "Views",
               "Whether the second camera's points are added, where there is a second depth map.",
               {.choices = {"first", "both"}}),
        option(&CloudOptions::point_size, "point-size", "Size", "How large points are drawn.",
               {.min = 1, .max = 10, .step = 0.5}),
        option(&CloudOptions::edge_cut, "edge-cut", "Cut",
               "Leaves out points that float between two surfaces, and triangles across steps, larger than this "
               "share of the distance. 0 leaves all in.",
               {.min = 0, .max = 100, .step = 0.5, .unit = "%", .slider_max = 20}),
    };
    return table;
}

void PointCloud::append(const PointCloud& other) {
    const auto shift = cv::Vec3i::all(static_cast<int>(points.size()));
    points.insert(points.end(), other.points.begin(), other.points.end());
    colours.insert(colours.end(), other.colours.begin(), other.colours.end());
    pixels.insert(pixels.end(), other.pixels.begin(), other.pixels.end());
    for (const cv::Vec3i& triangle : other.triangles) triangles.push_back(triangle + shift);
}

void PointCloud::move_by(const cv::Matx34d& motion) {
    for (cv::Vec3f& point : points) point = transform(motion, point);
}

PointCloud make_cloud(const cv::Mat1f& z, const Camera& camera, const cv::Mat3b& colours, const CloudOptions& options,
                      int stride) {
    const float cut = options.edge_cut > 0 ? static_cast<float>(options.edge_cut / 100) : INFINITY;
    cv::Mat1i indices((z.rows + stride - 1) / stride, (z.cols + stride - 1) / stride, -1);
    PointCloud cloud;
    cloud.points.reserve(indices.total());
    cloud.colours.reserve(indices.total());
    cloud.pixels.reserve(indices.total());
    for (int y = 0; y < z.rows; y += stride) {
        for (int x = 0; x < z.cols; x += stride) {
            if (!std::isfinite(z(y, x)) || is_flying(z, x, y, cut)) continue;
            const cv::Vec3b colour = colours.empty() ? cv::Vec3b::all(200) : colours(y, x);
            indices(y / stride, x / stride) = static_cast<int>(cloud.points.size());
            cloud.points.emplace_back(camera.back_project(cv::Point(x, y), z(y, x)));
            cloud.colours.emplace_back(colour[2], colour[1], colour[0]);
            cloud.pixels.emplace_back(x, y);
        }
    }
    if (options.style == CloudStyle::Surface)
        triangulate(z, indices, cut * std::sqrt(static_cast<float>(stride)), cloud);
    return cloud;
}

}  // namespace depthlens
