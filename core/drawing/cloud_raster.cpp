#include "core/drawing/cloud_raster.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/parallel.h"

namespace depthlens {
namespace {

struct Vertex {
    cv::Point2d pixel;
    cv::Vec3d point;  ///< in the viewer's frame
    cv::Vec3d colour;
};

/// The pixels whose centres lie in [low, high).
cv::Range pixels_between(double low, double high, int side) {
    return {cvCeil(std::clamp(low, 0.0, 1.0 * side)), cvCeil(std::clamp(high, 0.0, 1.0 * side))};
}

void put_if_nearer(CloudRaster& raster, int x, int y, double inverse_depth, const cv::Vec3b& colour) {
    if (inverse_depth <= raster.inverse_depth(y, x)) return;
    raster.inverse_depth(y, x) = static_cast<float>(inverse_depth);
    raster.colours(y, x) = colour;
}

void fill_square(CloudRaster& raster, const Vertex& vertex, double size) {
    const cv::Range rows = pixels_between(vertex.pixel.y - size / 2, vertex.pixel.y + size / 2, raster.colours.rows),
                    columns = pixels_between(vertex.pixel.x - size / 2, vertex.pixel.x + size / 2, raster.colours.cols);
    const cv::Vec3b colour = vertex.colour;
    for (int y = rows.start; y < rows.end; ++y) {
        for (int x = columns.start; x < columns.end; ++x) put_if_nearer(raster, x, y, 1 / vertex.point[2], colour);
    }
}

double brightness_of(const std::array<Vertex, 3>& corners) {
    const cv::Vec3d normal = (corners[1].point - corners[0].point).cross(corners[2].point - corners[0].point);
    return 0.35 + 0.7 * std::abs(cv::normalize(normal).dot(cv::normalize(cv::Vec3d(0.4, 0.6, 1))));
}

void fill_triangle(CloudRaster& raster, const std::array<Vertex, 3>& corners, double brightness) {
    const cv::Point2d a = corners[0].pixel, b = corners[1].pixel, c = corners[2].pixel;
    const double area = (b - a).cross(c - a);
    if (area == 0) return;
    const cv::Range rows = pixels_between(std::min({a.y, b.y, c.y}), std::max({a.y, b.y, c.y}), raster.colours.rows),
                    columns = pixels_between(std::min({a.x, b.x, c.x}), std::max({a.x, b.x, c.x}), raster.colours.cols);
    for (int y = rows.start; y < rows.end; ++y) {
        for (int x = columns.start; x < columns.end; ++x) {
            const cv::Point2d at(x, y);
            const std::array weights{(b - at).cross(c - at) / area, (c - at).cross(a - at) / area,
                                     (a - at).cross(b - at) / area};
            if (std::ranges::min(weights) < -1e-9) continue;
            double inverse_depth = 0;
            cv::Vec3d colour;
            for (size_t i = 0; i < corners.size(); ++i) {
                inverse_depth += weights[i] / corners[i].point[2];
                colour += weights[i] * corners[i].colour;
            }
            put_if_nearer(raster, x, y, inverse_depth, colour * brightness);
        }
    }
}

}  // namespace

CloudRaster rasterise(const CloudShot& shot) {
    CloudRaster raster{cv::Mat3b::zeros(shot.viewer.size), cv::Mat1f::zeros(shot.viewer.size)};
    const PointCloud& cloud = *shot.cloud;
    const auto seen = [&](int index) {
        const cv::Vec3d point = transform(shot.viewer.camera_from_world, cloud.points[index]);
        const cv::Vec3b& rgb = cloud.colours[index];
        return Vertex{point[2] > shot.nearest() ? shot.viewer.project(point) : cv::Point2d(), point,
                      cv::Vec3d(rgb[2], rgb[1], rgb[0])};
    };
    for (int i = 0; cloud.triangles.empty() && i < std::ssize(cloud.points); ++i) {
        if (const Vertex vertex = seen(i); vertex.point[2] > shot.nearest())
            fill_square(raster, vertex, shot.point_size);
    }
    for (const cv::Vec3i& triangle : cloud.triangles) {
        const std::array corners{seen(triangle[0]), seen(triangle[1]), seen(triangle[2])};
        if (std::ranges::all_of(corners, [&](const Vertex& one) { return one.point[2] > shot.nearest(); }))
            fill_triangle(raster, corners, shot.lit ? brightness_of(corners) : 1);
    }
    return raster;
}

void lay_cloud_on(cv::Mat3b& background, const CloudRaster& raster, double focal, int shading_reach) {
    constexpr float strength = 0.07F, darkest = 0.35F;
    const cv::Mat1f& inverse = raster.inverse_depth;
    const float per_step = shading_reach > 0 ? strength * static_cast<float>(focal / shading_reach) : 0;
    parallel_blocks(inverse.rows, 32, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            const float *row = inverse[y], *above = inverse[std::max(0, y - shading_reach)],
                        *below = inverse[std::min(inverse.rows - 1, y + shading_reach)];
            for (int x = 0; x < inverse.cols; ++x) {
                if (row[x] == 0) continue;
                float rise = 0;
                for (const float other : {above[x], below[x], row[std::max(0, x - shading_reach)],
                                          row[std::min(inverse.cols - 1, x + shading_reach)]})
                    rise += std::max(0.F, other - row[x]);
                const float light = darkest + (1 - darkest) / (1 + per_step * rise / row[x]);
                background(y, x) = cv::Vec3f(raster.colours(y, x)) * light;
            }
        }
    });
}

}  // namespace depthlens
