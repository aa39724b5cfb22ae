#include "core/methods/truth/measures.h"

#include <algorithm>

#include "core/methods/truth/boundary_f1.h"

namespace depthlens {
namespace {

/// Eigen, Puhrsch and Fergus (2014), with SILog as KITTI reports it.
void add_distance_measures(const FittedPair& pair, Measures& measures) {
    double known = 0, present = 0, relative = 0, squares = 0, logs = 0, squared_logs = 0;
    std::array<double, 3> within{};
    for (int i = 0; i < static_cast<int>(pair.truth.total()); ++i) {
        if (!(pair.truth(i) > 0)) continue;
        ++known;
        if (!(pair.map(i) > 0)) continue;
        ++present;
        const double ratio = pair.truth(i) / pair.map(i), error = 1 / pair.map(i) - 1 / pair.truth(i);
        relative += std::abs(ratio - 1);
        squares += error * error;
        const double log_ratio = std::log(ratio);
        logs += log_ratio;
        squared_logs += log_ratio * log_ratio;
        // Whole stored numbers often meet a threshold exactly, and rounding must not let them under it.
        double threshold = 1 - 1e-12;
        for (double& count : within) count += std::max(ratio, 1 / ratio) < (threshold *= 1.25) ? 1 : 0;
    }
    measures[Measure::AbsRel].value = relative / present;
    measures[Measure::DepthRmse] = pair.in_metres
                                       ? Reading{std::sqrt(squares / present)}
                                       : Reading{NAN, "Metres need a truth in metres, or a camera that gives them."};
    measures[Measure::Delta1].value = within[0] / known;
    measures[Measure::Delta2].value = within[1] / known;
    measures[Measure::Delta3].value = within[2] / known;
    if (present > 0)
        measures[Measure::Silog].value =
            100 * std::sqrt(std::max(0.0, squared_logs / present - std::pow(logs / present, 2)));
}

/// Middlebury's bad pixel rates, and KITTI 2015's D1.
void add_disparity_measures(const FittedPair& pair, Measures& measures) {
    if (!pair.disparity) {
        for (const Measure measure : {Measure::Epe, Measure::Bad1, Measure::Bad2, Measure::D1})
            measures[measure].why_not =
                "Pixels of disparity need a disparity as the truth, or a camera with a baseline.";
        return;
    }
    const DistanceLaw& law = *pair.disparity;
    double known = 0, present = 0, sum = 0, within_1 = 0, within_2 = 0, inliers = 0;
    for (int i = 0; i < static_cast<int>(pair.truth.total()); ++i) {
        if (std::isnan(pair.truth(i))) continue;
        ++known;
        if (std::isnan(pair.map(i))) continue;
        ++present;
        const double error = std::abs(law.gain * (pair.map(i) - pair.truth(i)));
        const double disparity = std::abs(law.gain * pair.truth(i) + law.offset);
        // An error of exactly the limit is right, as in `compare_with_truth`.
        const auto is_within = [error](double limit) { return error <= limit * (1 + 1e-5) ? 1 : 0; };
        sum += error;
        within_1 += is_within(1);
        within_2 += is_within(2);
        inliers += is_within(std::max(3.0, 0.05 * disparity));
    }
    measures[Measure::Epe].value = sum / present;
    measures[Measure::Bad1].value = (known - within_1) / known;
    measures[Measure::Bad2].value = (known - within_2) / known;
    measures[Measure::D1].value = (known - inliers) / known;
}

}  // namespace

const MeasureInfo& info_of(Measure measure) {
    static constexpr std::array<MeasureInfo, all_measures.size()> infos{{
        {"abs_rel", "AbsRel", "", "The mean error of the distance, over the true distance. Lower is better."},
        {"depth_rmse", "RMSE", "m", "The root mean square error of the distance. Lower is better."},
        {"delta1", "δ1", "%", "The share of distances within a factor of 1.25 of the truth. Higher is better."},
        {"delta2", "δ2", "%", "The share of distances within a factor of 1.25² of the truth. Higher is better."},
        {"delta3", "δ3", "%", "The share of distances within a factor of 1.25³ of the truth. Higher is better."},
        {"silog", "SILog", "",
         "100 times the standard deviation of the error in log distance, which no scale changes. Lower is better."},
        {"epe", "EPE", "px", "The end-point error: the mean error of the disparity. Lower is better."},
        {"bad1", "Bad-1", "%", "The share of disparities that are off by more than 1 px. Lower is better."},
        {"bad2", "Bad-2", "%", "The share of disparities that are off by more than 2 px. Lower is better."},
        {"d1", "D1", "%", "The share of disparities that are off by more than both 3 px and 5 %. Lower is better."},
        {"boundary_f1", "Boundary F1", "",
         "How well the steps between neighbouring pixels match the true ones, from 0 to 1. Higher is better."},
    }};
    return infos.at(static_cast<size_t>(measure));
}

Measures measure_against_truth(const DepthMap& depth, const DepthMap& truth, const Camera& camera, Fit fit,
                               const Region& region) {
    const FittedPair pair = fit_to_truth(depth, truth, camera, fit, region.pixels(truth.size()) & truth.valid);
    Measures measures{pair.fit};
    if (!pair.failure.empty()) {
        measures.readings.fill({NAN, pair.failure});
        return measures;
    }
    add_distance_measures(pair, measures);
    add_disparity_measures(pair, measures);
    const double f1 = boundary_f1(pair.map, pair.truth);
    measures[Measure::BoundaryF1] = {f1, std::isnan(f1) ? "The truth has no step of 5 % between neighbours." : ""};
    for (Reading& reading : measures.readings) {
        if (std::isnan(reading.value) && reading.why_not.empty())
            reading.why_not = "No pixel that counts has a value in both the map and the truth.";
    }
    return measures;
}

}  // namespace depthlens
