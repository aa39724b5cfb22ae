#include "core/methods/stereo/costs.h"

#include <opencv2/imgproc.hpp>

#include <numeric>

namespace depthlens::stereo {
namespace {

constexpr double luminance_blur = 0.7;

double cost_in_decibels(double probability) {
    return -10 * std::log10(probability);
}

uchar data_byte(double cost) {
    return static_cast<uchar>(std::clamp(cvRound(cost), 0, highest_data_cost));
}

/// Every bin gets one count more, so that nothing is impossible.
Histogram probabilities(Histogram counts) {
    const double total = std::accumulate(counts.begin(), counts.end(), static_cast<double>(counts.size()));
    for (double& count : counts) count = (count + 1) / total;
    return counts;
}

/// Blurred as the joint histogram is, or a gap between levels would count as evidence.
cv::Mat1d luminance_shares(const std::vector<SideView>& views) {
    Histogram counts(256);
    for (const SideView& view : views) {
        cv::Mat1b luminance;
        cv::cvtColor(view.picture, luminance, cv::COLOR_BGR2GRAY);
        for (int y = 0; y < luminance.rows; ++y) {
            for (int x = 0; x < luminance.cols; ++x)
                counts[luminance(y, x)] += view.covered.empty() || view.covered(y, x) == 255 ? 1 : 0;
        }
    }
    cv::Mat1d shares;
    cv::GaussianBlur(cv::Mat1d(probabilities(counts), true), shares, {1, 5}, luminance_blur);
    return shares;
}

/// (55) over the differences (56): the measured curve up to `reach` labels, and beyond it the level of its tail.
TransitionCost measured_transition(const Histogram& counts, int reach, double weight, double tail_weight) {
    const Histogram p = probabilities(counts);
    const auto cost = [&](double both_signs, double factor) {
        return std::clamp(cvRound(factor * cost_per_decibel * cost_in_decibels(both_signs / 2 / p[0])), 0, 255);
    };
    const int tail = 3 * reach;
    TransitionCost transition{.plateau =
                                  cost(std::accumulate(&p[reach + 1], &p[reach + 1 + tail], 0.0) / tail, tail_weight)};
    for (int step = 1; step <= reach; ++step) {
        const int own = cost(p[step], weight);
        if (own < transition.plateau) transition.steps.push_back({step, own});
    }
    return transition;
}

DataCost summed(const Decibels& census, const Decibels& colour, const Decibels& gradient) {
    double lowest = 0;
    const auto fill = [&](std::span<uchar> table, const Decibels& costs) {
        const double least = std::ranges::min(costs);
        std::ranges::transform(costs, table.begin(), [&](double cost) {
            return cv::saturate_cast<uchar>(2 * (cost - least) * cost_per_decibel);
        });
        lowest += least;
    };
    DifferenceCosts tables;
    fill(tables.census, census);
    fill(tables.colour, colour);
    fill(tables.gradient, gradient);
    // A point out of sight costs a little more than no evidence, or plain areas would flee there.
    return {.differences = tables, .unseen = data_byte(-lowest * cost_per_decibel * 1.2)};
}

Decibels ramp(int bins, double from, double to, int length) {
    Decibels costs(bins);
    for (int i = 0; i < bins; ++i) costs[i] = from + (to - from) * std::min(i, length) / length;
    return costs;
}

TransitionCost linear_transition(double per_label, double plateau, int labels) {
    TransitionCost transition{.additive = true, .plateau = std::min(cvRound(plateau), 255)};
    for (int step = 1; step < labels && per_label * step < transition.plateau; step *= 2)
        transition.steps.push_back({step, cvCeil(per_label * step)});
    return transition;
}

}  // namespace

int TransitionCost::of(int labels) const {
    int cost = 0;
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        if (additive ? step->labels > labels : step->labels != labels) continue;
        labels -= step->labels;
        cost += step->cost;
    }
    return labels == 0 ? std::min(cost, plateau) : plateau;
}

Decibels evidence_against(const Evidence& evidence, double weight) {
    const Histogram matched = probabilities(evidence.matched), unrelated = probabilities(evidence.unrelated);
    Decibels costs(matched.size());
    // A share of pixels has no true match, for occlusion or gloss. That bounds what any one of them can say.
    constexpr double outliers = 0.05;
    for (size_t i = 0; i < costs.size(); ++i)
        costs[i] = weight * cost_in_decibels((1 - outliers) * matched[i] / unrelated[i] + outliers);
    for (auto cost = std::ranges::min_element(costs) + 1; cost != costs.end(); ++cost)
        *cost = std::max(*cost, cost[-1]);
    return costs;
}

Costs luminance_costs(const Model& model, Labels labels, bool with_prior, const Views* pictures) {
    // A light blur stands in for the pairs that a finite sample missed.
    cv::Mat1d joint, first, side;
    cv::GaussianBlur(cv::Mat(model.luminances).reshape(1, 256), joint, {5, 5}, luminance_blur);
    joint += 1e-3;
    joint /= cv::sum(joint)[0];
    cv::reduce(joint, first, 1, cv::REDUCE_SUM);
    cv::reduce(joint, side, 0, cv::REDUCE_SUM);
    if (pictures) {
        first = luminance_shares({{pictures->first, 0, pictures->covered}});
        side = luminance_shares(pictures->sides);
    }

    constexpr double best = -20, worst = 20;  // decibels that a byte has room for, beside the prior
    Costs costs{.data = {.unseen = data_byte(-best * cost_per_decibel)}};
    for (int l = 0; l < 256; ++l) {
        for (int r = 0; r < 256; ++r) {
            const double ratio = cost_in_decibels(joint(l, r) / (first(l) * side(r)));  // (54), without p(d)
            costs.data.table.push_back(data_byte((std::clamp(ratio, best, worst) - best) * cost_per_decibel));
        }
    }
    Histogram disparities = model.disparities;
    disparities.resize(labels.count());
    disparities = probabilities(disparities);
    const double commonest = *std::ranges::max_element(disparities);
    for (const double p : disparities)
        costs.data.prior.push_back(data_byte(std::min(cost_in_decibels(p / commonest), worst) * cost_per_decibel));
    if (!with_prior) costs.data.prior.clear();

    Histogram steps(model.steps[0].size());
    for (const Histogram& counts : model.steps)
        std::transform(counts.begin(), counts.end(), steps.begin(), steps.begin(), std::plus());
    costs.transitions.fill(measured_transition(steps, 4 * model.per_pixel, 1, 1));
    return costs;
}

Costs combined_costs(const Model& model) {
    // The three differences, and those of neighbours, are far from independent; so each counts only in part.
    Costs costs{summed(evidence_against(model.census, 0.4), evidence_against(model.colour, 0.2),
                       evidence_against(model.gradient, 0.6))};
    for (int i = 0; i < contrast_classes; ++i) {
        // Each pixel has four links, which all tell of the same surface. And a first match has too few steps at edges.
        const double share = std::pow(0.75, i);
        costs.transitions[i] = measured_transition(model.steps[i], 2 * model.per_pixel, 0.2 * share, 0.7 * share);
    }
    return costs;
}

Costs starting_costs(int per_pixel) {
    Costs costs{summed(ramp(census_bins, -5, 5, 12), ramp(colour_bins, -1, 2, 24), ramp(gradient_bins, -1, 2, 6))};
    for (int i = 0; i < contrast_classes; ++i) {
        const double plateau = cost_per_decibel * (9 - 1.5 * i);
        costs.transitions[i] = linear_transition(plateau / (3 * per_pixel), plateau, 4 * per_pixel);
    }
    return costs;
}

Costs classical_costs(const ClassicalOptions& options, Labels labels) {
    constexpr int per_level = 4;  // a squared difference counts a quarter, so that both metrics agree at 4 levels
    Costs costs{.data = {.unseen = 8 * per_level, .block = options.block}};
    for (int l = 0; l < 256; ++l) {
        for (int r = 0; r < 256; ++r)
            costs.data.table.push_back(
                data_byte(std::abs(l - r) * (options.metric == Metric::Sad ? per_level : std::abs(l - r))));
    }
    const double per_pixel = per_level * options.smoothing;
    const double plateau = options.penalty == Penalty::Linear ? labels.max_disparity : options.truncation;
    costs.transitions.fill(options.penalty == Penalty::Potts
                               ? TransitionCost{.plateau = std::min(cvRound(per_pixel), 255)}
                               : linear_transition(per_pixel / labels.per_pixel, per_pixel * plateau, labels.count()));
    return costs;
}

}  // namespace depthlens::stereo
