#include "core/methods/detection/evidence.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <climits>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/base/both_at_once.h"
#include "core/base/value_range.h"
#include "core/data/tolerance.h"
#include "core/geometry/holes.h"
#include "core/methods/detection/forest.h"

namespace depthlens {
namespace {

constexpr int edge_contrast = 14;

struct Ring {
    double inner, outer;
    int taps;
};

constexpr std::array<Ring, 4> ring_shapes{{{1, 3.3, 16}, {3.5, 8, 20}, {8, 18, 20}, {18, 44, 20}}};
constexpr std::array ray_stops{1, 2, 3, 4, 6, 8, 11, 15, 20, 27};

/// Short distances belong to the pixel grid, and do not grow with the picture.
double zoomed(double distance, double zoom) {
    return distance <= 2 ? distance : 2 + (distance - 2) * zoom;
}

/// The least difference between the map's values; 0 if they are so few that they may be separate objects.
float quantum_of(const cv::Mat1f& inverse_depth, const cv::Mat1b& valid) {
    constexpr size_t fewest_levels = 6;
    const int stride = std::max(1, cvFloor(std::sqrt(static_cast<double>(inverse_depth.total()) / 4000)));
    std::vector<float> levels;
    for (int y = 0; y < inverse_depth.rows; y += stride) {
        for (int x = y / stride % stride; x < inverse_depth.cols; x += stride) {
            if (valid(y, x)) levels.push_back(inverse_depth(y, x));
        }
    }
    std::ranges::sort(levels);
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    if (levels.size() < fewest_levels) return 0;
    std::adjacent_difference(levels.begin(), levels.end(), levels.begin());
    return *std::min_element(levels.begin() + 1, levels.end());
}

float tolerance_in(const ValueRange& range, const cv::Mat1f& inverse_depth, const DepthMap& depth) {
    // Neither the noise of a flat wall nor the terraces of a coarse map are steps. The first needs a true zero.
    const double noise = depth.encoding.kind == DepthKind::Relative ? 0 : range.high / 72;
    const double tolerance = std::max({range.span() / 48, noise, double{quantum_of(inverse_depth, depth.valid)}});
    return tolerance > 1e-30 ? static_cast<float>(tolerance) : 1;
}

ValueRange range_of_inverse_depth(const cv::Mat1f& inverse_depth, const DepthMap& depth) {
    return robust_range(inverse_depth, depth.valid, 0.02);
}

/// What heights are made from.
struct Elevation {
    cv::Mat1f values;
    ValueRange range;
    float tolerance = 1;  ///< the unit of the heights
    float wrong = 1;      ///< the error from which a pixel is wrong
};

Elevation elevation_of(const DepthMap& depth, FeatureVersion version) {
    Elevation elevation{depth.inverse_depth()};
    auto& [values, range, tolerance, wrong] = elevation;
    const bool by_logarithm = version == FeatureVersion::Second && depth.encoding.kind == DepthKind::Depth;
    if (by_logarithm) cv::log(cv::max(values, 1e-20), values);
    range = range_of_inverse_depth(values, depth);
    const auto span = static_cast<float>(range.span());
    if (by_logarithm) {
        wrong = Tolerance::share_of_distance;
        tolerance = std::max(std::clamp(span / 32, wrong / 6, 0.4F * wrong), quantum_of(values, depth.valid));
    } else if (version == FeatureVersion::Second && depth.encoding.kind == DepthKind::Disparity) {
        tolerance = std::max({std::clamp(0.5F, span / 128, span / 48), 0.25F, quantum_of(values, depth.valid)});
    } else {
        tolerance = tolerance_in(range, values, depth);
        wrong = std::max(Tolerance::share_of_span * span, tolerance);
    }
    bridge_holes(values, depth.valid, tolerance);
    return elevation;
}

void write_heights(const Elevation& elevation, cv::Mat1s heights) {
    constexpr float highest = 8000;  // so that differences, and sums of two of them, fit 16 bits
    const float gain = Evidence::heights_per_tolerance / elevation.tolerance;
    const auto low = static_cast<float>(elevation.range.low);
    const int width = heights.cols;
    for (int y = 0; y < heights.rows; ++y) {
        const float* in = elevation.values[y];
        int16_t* out = heights[y];
        // The odd fraction keeps whole stored numbers off rounding ties, which would fall differently in each unit.
        for (int x = 0; x < width; ++x)
            out[x] = static_cast<int16_t>(std::min(highest, std::max(0.F, (in[x] - low) * gain + 1000.4637F)));
    }
}

/// Steps in between go band by band, where they stay in the cache and need no fresh memory.
template <class Work>
void for_each_band(int rows, Work work) {
    constexpr int band = 32;
    for (int top = 0; top < rows; top += band) work(cv::Range(top, std::min(top + band, rows)));
}

void write_colours(const Texture& texture, const std::array<cv::Mat1b, 3>& planes) {
    cv::Mat converted;
    for_each_band(texture.rows, [&](cv::Range rows) {
        cv::cvtColor(texture.rowRange(rows), converted, cv::COLOR_BGR2YCrCb);
        std::array<cv::Mat, 3> channels{planes[0].rowRange(rows), planes[1].rowRange(rows), planes[2].rowRange(rows)};
        cv::split(converted, channels.data());
        // Shading changes luma within a surface, so chroma counts double.
        for (const int c : {1, 2}) channels[c].convertTo(channels[c], CV_8U, 2, -128);
    });
}

/// Beyond its rim, it reads the padded plane of which `plane` is a part.
cv::Mat1b range_in_3x3(const cv::Mat& plane) {
    cv::Mat1b range(plane.size());
    cv::Mat highest, lowest;
    for_each_band(plane.rows, [&](cv::Range rows) {
        cv::dilate(plane.rowRange(rows), highest, cv::Mat());
        cv::erode(plane.rowRange(rows), lowest, cv::Mat());
        cv::subtract(highest, lowest, highest);
        highest.convertTo(range.rowRange(rows), CV_8U);
    });
    return range;
}

cv::Mat1b coarse(const cv::Mat1b& plane) {
    constexpr int cell = Evidence::cell;
    cv::Mat1b whole = plane, half, small;
    if (plane.rows % cell != 0 || plane.cols % cell != 0) {
        whole = cv::Mat1b();
        cv::copyMakeBorder(plane, whole, 0, -plane.rows & (cell - 1), 0, -plane.cols & (cell - 1),
                           cv::BORDER_REPLICATE);
    }
    // OpenCV halves much faster than it quarters.
    cv::resize(whole, half, whole.size() / 2, 0, 0, cv::INTER_AREA);
    cv::resize(half, small, whole.size() / cell, 0, 0, cv::INTER_AREA);
    return small;
}

void place_taps(Evidence& evidence) {
    const auto tap = [&](double distance, double angle, double slope_over) {
        const double reach = zoomed(distance, evidence.zoom);
        const cv::Point shift(cvRound(reach * std::cos(angle)), cvRound(reach * std::sin(angle)));
        return Tap{shift.x, shift.y, shift.y * evidence.height.cols + shift.x,
                   static_cast<int16_t>(Evidence::step_height + slope_over / 2),
                   static_cast<uint16_t>(255 / (1 + distance / 16))};
    };
    // A sunflower spiral covers a ring evenly. Taps come in opposite pairs, so that a slope cancels.
    constexpr double golden_turn = std::numbers::pi / std::numbers::phi;
    for (size_t r = 0; r < ring_shapes.size(); ++r) {
        const auto [inner, outer, count] = ring_shapes[r];
        for (int i = 0; i < count; i += 2) {
            const double distance = inner + (outer - inner) * i / (count - 2);
            const double angle = golden_turn * i / 2 + static_cast<double>(r);
            evidence.rings[r].push_back(tap(distance, angle, distance));
            evidence.rings[r].push_back(tap(distance, angle + std::numbers::pi, distance));
        }
    }
    constexpr std::array half_turns{1., 0., 1.5, 0.5};
    for (size_t r = 0; r < half_turns.size(); ++r) {
        int previous = 0;
        for (const int stop : ray_stops) {
            evidence.rays[r].push_back(tap(stop, half_turns[r] * std::numbers::pi, 2 * (stop - previous - 1)));
            previous = stop;
        }
    }
}

}  // namespace

float tolerance_of(const cv::Mat1f& inverse_depth, const DepthMap& depth) {
    return tolerance_in(range_of_inverse_depth(inverse_depth, depth), inverse_depth, depth);
}

Evidence::Evidence(const Texture& texture, const DepthMap& depth, FeatureVersion version, const Context& context)
    : version(version),
      zoom(std::max(1.0, std::pow(static_cast<double>(texture.total()) / (460 * 380), 0.25))),
      margin(cvCeil(zoomed(ring_shapes.back().outer, zoom)) + 1),
      is_metric(depth.encoding.kind == DepthKind::Depth),
      valid(depth.valid) {
    CV_Assert(texture.size() == depth.size());
    const cv::Rect inside({margin, margin}, size());
    const cv::Size padded_size = size() + cv::Size(2 * margin + lanes, 2 * margin);
    const auto fill_margins = [&](cv::Mat& plane) {
        cv::copyMakeBorder(plane(inside), plane, margin, margin, margin, margin + lanes,
                           cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
    };
    const auto take_depth = [&] {
        const Elevation elevation = elevation_of(depth, version);
        wrong_height = heights_per_tolerance * elevation.wrong / elevation.tolerance;
        height.create(padded_size);
        write_heights(elevation, height(inside));
        fill_margins(height);
        return range_in_3x3(height(inside));
    };
    const auto take_colour = [&] {
        for (cv::Mat1b& plane : colour) plane.create(padded_size);
        write_colours(texture, {colour[0](inside), colour[1](inside), colour[2](inside)});
        for (cv::Mat1b& plane : colour) fill_margins(plane);
        return range_in_3x3(colour[0](inside));
    };
    std::tie(relief, contrast) = both_at_once(take_depth, take_colour);
    place_taps(*this);
    context.throw_if_stopped();

    const auto take_means = [&] {
        const cv::Mat1b steps = relief > step_height;
        const cv::Mat1b strays = steps & (contrast < edge_contrast);
        cv::blur(steps, on_step, {5, 5});
        steps_near = mean_around(steps, 12);
        steps_far = mean_around(steps, 100);
        strays_near = mean_around(strays, 8);
        strays_far = mean_around(strays, 60);
        contrast_near = mean_around(contrast, 8);
        holes_near = mean_around(~valid, 8);
        relief_near = mean_around(cv::min(relief, step_height + 2) * 20, 8);
        cv::Mat1b reach;
        cv::dilate(coarse(steps), reach, cv::Mat1b::ones(coarse_window(version == FeatureVersion::First ? 16 : 6)));
        return reach;
    };
    std::tie(statistics, in_reach) = both_at_once([this] { return surface_statistics(*this); }, take_means);
    overview = overview_near = cv::Mat1b(in_reach.size(), 0);
    context.throw_if_stopped();
}

std::optional<cv::Point> Evidence::twin_of(cv::Point pixel) const {
    std::optional<cv::Point> twin;
    int least = INT_MAX;
    const int here = offset_of(pixel);
    for (const int down : {-1, 1}) {
        const cv::Point other = pixel + cv::Point(0, down);
        const int there = offset_of(other);
        if (other.y >= valid.rows || !valid(other) || std::abs(height[0][here] - height[0][there]) > step_height)
            continue;
        int distance = 0;
        for (const cv::Mat1b& plane : colour) distance += std::abs(plane[0][here] - plane[0][there]);
        if (distance >= least) continue;
        least = distance;
        twin = other;
    }
    return twin;
}

cv::Size Evidence::coarse_window(int radius) const {
    const int side = 2 * cvRound(radius * zoom / cell) + 1;
    return {side, side};
}

cv::Mat1b Evidence::mean_around(const cv::Mat1b& plane, int radius) const {
    cv::Mat1b mean;
    cv::blur(coarse(plane), mean, coarse_window(radius));
    static const cv::Mat1b roots = [] {
        cv::Mat1b table(1, 256);
        for (int i = 0; i < table.cols; ++i) table(i) = cv::saturate_cast<uchar>(std::sqrt(255. * i));
        return table;
    }();
    cv::LUT(mean, roots, mean);
    return mean;
}

Belief::Belief(const Evidence& evidence, const cv::Mat1b& uncertainty_so_far)
    : uncertainty(uncertainty_so_far),
      uncertainty_near(evidence.mean_around(uncertainty_so_far, 8)),
      trust(evidence.height.size(), 0) {
    cv::divide(evidence.mean_around(uncertainty, 100), evidence.steps_far + 8, uncertainty_far, 160);
    const int width = uncertainty.cols;
    for (int y = 0; y < uncertainty.rows; ++y) {
        const uchar* in = uncertainty[y];
        const uchar* valid = evidence.valid[y];
        uchar* out = trust[0] + evidence.offset_of({0, y});
        for (int x = 0; x < width; ++x) {
            const auto sure = static_cast<uint16_t>(255 - in[x]);
            out[x] = valid[x] & static_cast<uchar>((static_cast<uint16_t>(sure * sure) >> 8) + 1);
        }
    }
}

Neighbours neighbours_at(const Evidence& evidence, const Belief& belief, cv::Point start) {
    const int offset = evidence.offset_of(start);
    const auto& [luma, red, blue] = evidence.colour;
    return {evidence.height.cols, evidence.height[0] + offset, luma[0] + offset, red[0] + offset,
            blue[0] + offset,     belief.trust[0] + offset};
}

}  // namespace depthlens
