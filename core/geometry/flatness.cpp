#include "core/geometry/flatness.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/base/value_range.h"

namespace depthlens {
namespace {

/// Evenly spaced samples on a line in the picture, with no step among them.
struct Stretch {
    std::array<cv::Point, 3> pixels;  ///< the ends and the middle
    std::array<double, 3> numbers;
};

/// `is_smooth` judges three samples in a row.
template <class Test>
std::vector<Stretch> smooth_stretches(const cv::Mat1f& numbers, Test is_smooth) {
    constexpr int samples = 9, starts_a_side = 40;
    const int side = std::min(numbers.rows, numbers.cols);
    const cv::Rect picture({}, numbers.size());
    std::vector<Stretch> found;
    for (const int spacing : {side / 20, side / 40}) {
        if (spacing == 0) continue;
        for (const cv::Point step : {cv::Point(spacing, 0), cv::Point(0, spacing)}) {
            for (int i = 0; i < starts_a_side * starts_a_side; ++i) {
                const cv::Point start(i % starts_a_side * numbers.cols / starts_a_side,
                                      i / starts_a_side * numbers.rows / starts_a_side);
                bool smooth = picture.contains(start + (samples - 1) * step);
                for (int k = 1; smooth && k + 1 < samples; ++k) {
                    const cv::Point at = start + k * step;
                    smooth = is_smooth(numbers(at - step), numbers(at), numbers(at + step));
                }
                if (!smooth) continue;
                const cv::Point middle = start + samples / 2 * step, end = start + (samples - 1) * step;
                found.push_back({{start, middle, end}, {numbers(start), numbers(middle), numbers(end)}});
            }
        }
    }
    return found;
}

double quantile(std::vector<double> values, double share) {
    const auto place = values.begin() + static_cast<ptrdiff_t>(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

double rise_downwards(const cv::Mat1f& numbers) {
    const int quarter = numbers.rows / 4, step = std::max(1, quarter / 30);
    int rises = 0, count = 0;
    for (int y = 0; y < quarter; y += step) {
        for (int x = 0; x < numbers.cols; x += step, ++count) {
            const float top = numbers(y, x), bottom = numbers(numbers.rows - quarter + y, x);
            rises += (bottom > top ? 1 : 0) - (bottom < top ? 1 : 0);
        }
    }
    return count > 0 ? static_cast<double>(rises) / count : 0;
}

double ray_length(const Camera& camera, cv::Point pixel) {
    return cv::norm(camera.back_project(pixel, 1));
}

/// Without a camera, the numbers count along the axis.
double usual_bend(const std::vector<Stretch>& stretches, const Camera* camera) {
    std::vector<double> bends;
    for (const Stretch& stretch : stretches) {
        const auto inverse = [&](int i) {
            return (camera ? ray_length(*camera, stretch.pixels[i]) : 1) / stretch.numbers[i];
        };
        bends.push_back(std::abs((inverse(0) + inverse(2)) / inverse(1) - 2));
    }
    return quantile(bends, 0.5);
}

}  // namespace

Slopes slopes_of(const cv::Mat1f& numbers) {
    const ValueRange range = robust_range(numbers, {}, 0.05);
    const std::vector<Stretch> stretches = smooth_stretches(numbers, [](float a, float b, float c) {
        return (c - b) * (b - a) > 0 && std::abs(c - b) < 1.7F * std::abs(b - a) &&
               std::abs(b - a) < 1.7F * std::abs(c - b);
    });
    int count = 0, sagging = 0;
    std::vector<double> shifts;
    for (const Stretch& stretch : stretches) {
        const auto [a, b, c] = stretch.numbers;
        const double bend = a + c - 2 * b, rise = std::abs(c - a);
        if (rise < 0.03 * range.span()) continue;
        ++count;
        if (std::abs(bend) > 0.004 * rise) sagging += bend > 0 ? 1 : -1;
        // On a plane 1 / Z is linear, so the middle's distance is the harmonic mean of the ends'. This solves for it.
        if (bend > 0.004 * rise) shifts.push_back(2 * (b - a) * (c - b) / bend - b);
    }
    // Of true inverse depth, up to a quarter more stretches sag than bulge.
    Slopes slopes{.sag = std::max(-1.0, (sagging - 0.3 * count) / (0.7 * count + 30)),
                  .rise_downwards = rise_downwards(numbers)};
    if (shifts.size() >= 30 && 2 * sagging > count) {
        const double shift = quantile(shifts, 0.5);
        if (quantile(shifts, 0.7) - quantile(shifts, 0.3) < 0.5 * (range.high + shift)) slopes.shift = shift;
    }
    return slopes;
}

double affine_shift(const cv::Mat1f& numbers) {
    const ValueRange range = robust_range(numbers, {}, 0);
    const double span = range.span() > 0 ? range.span() : 1;
    // Where the slopes do not tell, the farthest thing is taken to be three times as far as the nearest.
    const std::optional<double> shift = slopes_of(numbers).shift;
    return shift ? std::max(*shift, span / 30 - range.low) : span / 2 - range.low;
}

bool RayEvidence::favours_ray() const {
    return bend_along_axis > 0.002 && bend_along_ray < (camera.assumed ? 0.1 : 0.25) * bend_along_axis;
}

RayEvidence ray_evidence(const cv::Mat1f& distances, const Camera& camera) {
    const std::vector<Stretch> stretches = smooth_stretches(distances, [](float a, float b, float c) {
        return std::min({a, b, c}) > 0 && std::abs(b / a + b / c - 2) < 0.01F;
    });
    RayEvidence evidence{.camera = camera};
    if (stretches.size() < 50) return evidence;
    evidence.bend_along_axis = usual_bend(stretches, nullptr);
    evidence.bend_along_ray = usual_bend(stretches, &camera);
    if (!camera.assumed || evidence.bend_along_axis <= 0.002) return evidence;
    for (const double reach : {0.6, 0.2, 0.06, 0.02, 0.006}) {
        const Camera middle = evidence.camera;
        for (const double step : {-1., -0.5, 0.5, 1.}) {
            Camera tried = middle;
            tried.fx = tried.fy = middle.fx * std::exp(step * reach);
            if (const double bend = usual_bend(stretches, &tried); bend < evidence.bend_along_ray)
                evidence = {evidence.bend_along_axis, bend, tried};
        }
    }
    return evidence;
}

cv::Mat1f along_axis(const cv::Mat1f& along_ray, const Camera& camera) {
    cv::Mat1f result(along_ray.size());
    for (int y = 0; y < result.rows; ++y) {
        for (int x = 0; x < result.cols; ++x)
            result(y, x) = static_cast<float>(along_ray(y, x) / ray_length(camera, {x, y}));
    }
    return result;
}

}  // namespace depthlens
