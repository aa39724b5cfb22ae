#include "core/methods/upsampling/sample_grid.h"

#include <opencv2/imgproc.hpp>

#include <array>
#include <cmath>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"

namespace depthlens {
namespace {

cv::Point2f middle_of(const SampleGrid& grid, cv::Point index) {
    return {(static_cast<float>(index.x) + 0.5F) * grid.cell.width - 0.5F,
            (static_cast<float>(index.y) + 0.5F) * grid.cell.height - 0.5F};
}

/// Of the samples at a high step along a row, the share that lie well between its two sides.
float share_between_surfaces(const SampleGrid& grid) {
    float at_steps = 1, between = 0;
    for (int y = 0; y < grid.size.height; ++y) {
        for (int x = 0; x < grid.size.width; ++x) {
            const DepthSample *left = grid.find({x - 1, y}), *own = grid.find({x, y}), *right = grid.find({x + 1, y});
            if (!left || !own || !right) continue;
            const float rise = right->inverse_depth - left->inverse_depth;
            if (std::abs(rise) < 5 * grid.tolerance.at(own->inverse_depth)) continue;
            const float share = (own->inverse_depth - left->inverse_depth) / rise;
            ++at_steps;
            between += share > 0.1F && share < 0.9F ? 1.F : 0.F;
        }
    }
    return between / at_steps;
}

using Neighbourhood = std::vector<const DepthSample*>;

float agreement(const DepthSample& plane, const DepthSample& other, float tolerance) {
    const float error = (plane.at(other.place) - other.inverse_depth) / tolerance;
    const float falling = 1 / (1 + error * error);
    return falling * falling;
}

/// The share of the neighbours that lie on the sample's plane.
float support_for(const DepthSample& plane, const Neighbourhood& around, float tolerance) {
    float sum = 0;
    for (const DepthSample* other : around) sum += agreement(plane, *other, tolerance);
    return sum / static_cast<float>(around.size());
}

/// The least-squares slope through the sample, of the neighbours that `weight_of` counts.
template <class Weight>
cv::Point2f fitted_slope(const DepthSample& own, const Neighbourhood& around, float cell_area, Weight weight_of) {
    cv::Matx22f moments = cv::Matx22f::eye() * (0.02F * cell_area);
    cv::Vec2f rises;
    for (const DepthSample* other : around) {
        const cv::Vec2f offset(other->place - own.place);
        const float weight = weight_of(*other);
        moments += weight * offset * offset.t();
        rises += weight * (other->inverse_depth - own.inverse_depth) * offset;
    }
    return cv::Vec2f(moments.inv() * rises);
}

/// Tries a level plane, and that of each quadrant: beside a step, one quadrant lies wholly on the sample's surface.
DepthSample with_plane(DepthSample own, const Neighbourhood& around, const SampleGrid& grid) {
    constexpr float favour_for_level = 0.13F;
    const float tolerance = 0.3F * grid.tolerance.at(own.inverse_depth);
    float best = support_for(own, around, tolerance) + favour_for_level;
    for (const cv::Point2f side : {cv::Point2f(1, 1), {1, -1}, {-1, 1}, {-1, -1}}) {
        DepthSample tilted = own;
        tilted.slope = fitted_slope(own, around, grid.cell.area(), [&](const DepthSample& other) {
            const cv::Point2f offset = other.place - own.place;
            return offset.x * side.x >= 0 && offset.y * side.y >= 0 ? 1.F : 0.F;
        });
        if (const float support = support_for(tilted, around, tolerance); support > best) {
            best = support;
            own.slope = tilted.slope;
        }
    }
    own.slope = fitted_slope(own, around, grid.cell.area(), [&](const DepthSample& other) {
        const cv::Point2f offset = other.place - own.place;
        return agreement(own, other, tolerance) * grid.cell.area() / offset.dot(offset);
    });
    // A mean that lies on no surface is of two, whereas such a point is of something thin.
    own.trust = 0.01F + std::pow(std::min(1.F, 2 * support_for(own, around, tolerance)), 0.3F + 1.3F * grid.averaging);
    return own;
}

void fit_planes(SampleGrid& grid) {
    std::vector<DepthSample> fitted = grid.samples;
    parallel_blocks(grid.size.height, 8, {}, [&](int begin, int end) {
        Neighbourhood around;
        for (int i = begin * grid.size.width; i < end * grid.size.width; ++i) {
            if (fitted[i].trust == 0) continue;
            const cv::Point index(i % grid.size.width, i / grid.size.width);
            around.clear();
            for (int n = 0; n < 25; ++n) {
                const DepthSample* other = grid.find(index + cv::Point(n % 5 - 2, n / 5 - 2));
                if (other && other != &grid.samples[i]) around.push_back(other);
            }
            if (!around.empty()) fitted[i] = with_plane(fitted[i], around, grid);
        }
    });
    grid.samples = std::move(fitted);
}

}  // namespace

SampleGrid samples_of_small(const Texture& texture, const DepthMap& small) {
    const cv::Size size = small.size();
    SampleGrid grid{size,
                    {static_cast<float>(texture.cols) / static_cast<float>(size.width),
                     static_cast<float>(texture.rows) / static_cast<float>(size.height)},
                    Tolerance(small),
                    std::vector<DepthSample>(size.area())};
    Texture colours;
    cv::resize(texture, colours, size, 0, 0, cv::INTER_AREA);
    const cv::Mat1f inverse_depth = small.inverse_depth();
    for (int y = 0; y < size.height; ++y) {
        for_each_set(small.valid[y], 0, size.width, [&](int x) {
            grid.samples[y * size.width + x] = {middle_of(grid, {x, y}), inverse_depth(y, x), colours(y, x), 1};
        });
    }
    grid.averaging = std::clamp((share_between_surfaces(grid) - 0.3F) / 0.2F, 0.F, 1.F);
    fit_planes(grid);
    return grid;
}

SampleGrid samples_of_sparse(const Texture& texture, const DepthMap& sparse, float spacing) {
    const cv::Size size(cvCeil(static_cast<float>(texture.cols) / spacing),
                        cvCeil(static_cast<float>(texture.rows) / spacing));
    SampleGrid grid{size, {spacing, spacing}, Tolerance(sparse), std::vector<DepthSample>(size.area())};
    Texture colours;
    cv::blur(texture, colours, {3, 3});
    for (int y = 0; y < texture.rows; ++y) {
        for_each_set(sparse.valid[y], 0, texture.cols, [&](int x) {
            const cv::Point2f place = cv::Point(x, y);
            const cv::Point index(cvFloor(place.x / spacing), cvFloor(place.y / spacing));
            const cv::Point2f middle = middle_of(grid, index);
            DepthSample& sample = grid.samples[index.y * size.width + index.x];
            if (sample.trust == 0 || cv::norm(place - middle) < cv::norm(sample.place - middle))
                sample = {place, static_cast<float>(sparse.inverse_depth_at({x, y})), colours(y, x), 1};
        });
    }
    fit_planes(grid);
    return grid;
}

}  // namespace depthlens
