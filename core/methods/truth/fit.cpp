#include "core/methods/truth/fit.h"

#include <algorithm>
#include <cmath>

namespace depthlens {
namespace {

/// 1 / Z under the law, and without one the map's own inverse depth.
cv::Mat1d inverse_distances(const DepthMap& depth, const std::optional<DistanceLaw>& law, const cv::Mat1b& counted) {
    cv::Mat1d inverse(depth.size(), NAN);
    for (int y = 0; y < inverse.rows; ++y) {
        for (int x = 0; x < inverse.cols; ++x) {
            if (!counted(y, x) || !depth.valid(y, x)) continue;
            const double own = depth.inverse_depth_at({x, y});
            if (!law)
                inverse(y, x) = own;
            else if (depth.encoding.kind == DepthKind::Level)  // its axis may not be the camera's
                inverse(y, x) = 1 / distance_at(depth, *law, {x, y});
            else
                inverse(y, x) = (own - law->offset) / law->gain;
        }
    }
    return inverse;
}

/// The two maps' values where both have one.
struct SharedValues {
    std::vector<double> map, truth;
};

SharedValues shared_values(const FittedPair& pair) {
    SharedValues shared;
    for (int i = 0; i < static_cast<int>(pair.map.total()); ++i) {
        if (std::isnan(pair.map(i)) || std::isnan(pair.truth(i))) continue;
        shared.map.push_back(pair.map(i));
        shared.truth.push_back(pair.truth(i));
    }
    return shared;
}

/// NaN if half of the pixels are not in front of the camera.
double median_distance(std::vector<double> inverse) {
    const auto upper = inverse.begin() + std::ssize(inverse) / 2;
    std::nth_element(inverse.begin(), upper, inverse.end());
    const double lower = inverse.size() % 2 == 1 ? *upper : *std::max_element(inverse.begin(), upper);
    return lower > 0 ? (1 / lower + 1 / *upper) / 2 : NAN;
}

void fit_scale(FittedPair& pair, const SharedValues& shared) {
    const double scale = median_distance(shared.map) / median_distance(shared.truth);
    if (std::isnan(scale)) pair.failure = "A scale cannot be fitted, as half of the values are not above 0.";
    for (double& value : pair.map) value *= scale;
}

/// `least` is the lowest value that the result may take.
void fit_line_to(cv::Mat1d& map, const SharedValues& shared, double least) {
    const double map_mean = cv::mean(shared.map)[0], truth_mean = cv::mean(shared.truth)[0];
    double variance = 0, covariance = 0;
    for (size_t i = 0; i < shared.map.size(); ++i) {
        variance += (shared.map[i] - map_mean) * (shared.map[i] - map_mean);
        covariance += (shared.map[i] - map_mean) * (shared.truth[i] - truth_mean);
    }
    const double scale = variance > 0 ? covariance / variance : 0;
    for (double& value : map) {
        if (!std::isnan(value)) value = std::max(truth_mean + scale * (value - map_mean), least);
    }
}

void fit_scale_and_shift(FittedPair& pair, const SharedValues& shared) {
    // The shift can push a pixel past infinity. Ranftl et al. cap the distance at their data sets' reach.
    fit_line_to(pair.map, shared, *std::ranges::min_element(shared.truth));
}

/// As Ke et al. (2024) score affine depth: the line is fitted between distances.
void fit_in_distance(FittedPair& pair, const SharedValues& inverse) {
    SharedValues shared;
    for (size_t i = 0; i < inverse.map.size(); ++i) {
        if (inverse.truth[i] <= 0) continue;
        shared.map.push_back(1 / inverse.map[i]);
        shared.truth.push_back(1 / inverse.truth[i]);
    }
    if (shared.map.empty()) return;
    for (double& value : pair.map) value = 1 / value;
    fit_line_to(pair.map, shared, *std::ranges::min_element(shared.truth) / 2);
    for (double& value : pair.map) value = 1 / value;
}

}  // namespace

FittedPair fit_to_truth(const DepthMap& depth, const DepthMap& truth, const Camera& camera, Fit fit,
                        const cv::Mat1b& counted) {
    if (fit == Fit::Auto) fit = depth.encoding.needs_fit() ? Fit::ScaleShift : Fit::None;
    const auto map_law = known_law(depth.encoding, camera), truth_law = known_law(truth.encoding, camera);
    const bool is_disparity = truth.encoding.kind == DepthKind::Disparity;
    if (!truth_law && !is_disparity)
        return {
            .fit = fit,
            .failure = "The truth gives no distances: it is relative or affine, or has levels without near and far."};
    if (fit == Fit::None && !(map_law && truth_law) && !same_quantity(depth.encoding, truth.encoding))
        return {.fit = fit, .failure = "Nothing says how the map's numbers relate to the truth's, so they need a fit."};

    FittedPair pair{fit, inverse_distances(depth, map_law, counted), inverse_distances(truth, truth_law, counted),
                    truth_law && truth_law->unit == "m"};
    // A baseline in another unit than the truth's would give a wrong disparity.
    if (is_disparity || truth.encoding.kind == DepthKind::Level || camera.in_metres)
        pair.disparity = known_law(make_encoding(DepthKind::Disparity), camera);
    if (is_disparity && !pair.disparity) pair.disparity = DistanceLaw{};
    if (fit == Fit::None) return pair;
    const SharedValues shared = shared_values(pair);
    if (shared.map.empty()) return pair;
    if (fit == Fit::Scale)
        fit_scale(pair, shared);
    else if (depth.encoding.kind == DepthKind::Affine)
        fit_in_distance(pair, shared);
    else
        fit_scale_and_shift(pair, shared);
    return pair;
}

}  // namespace depthlens
