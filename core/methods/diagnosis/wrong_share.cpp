#include "core/methods/diagnosis/wrong_share.h"

#include <opencv2/imgproc.hpp>

#include "core/base/both_at_once.h"
#include "core/methods/detection/detector.h"

namespace depthlens {
namespace {

// The constants of this file were chosen on some scenes, and docs/methods/verdict.md checks them on others.

/// From 0 at `low` to 1 at `high`.
double ramp(double value, double low, double high) {
    return std::clamp((value - low) / (high - low), 0.0, 1.0);
}

/// How the depth's steps lie on the colour's edges.
struct Support {
    cv::Mat1b near_supported, near_stray;
    double stray_share = 0;  ///< of the steps: those with no colour edge under them, and no finding to explain it
};

Support support_of(const Examination& examined, const cv::Mat1b& explained) {
    const EdgeEvidence evidence(examined.texture, examined.size());
    Support support{cv::Mat1b::zeros(examined.size()), cv::Mat1b::zeros(examined.size())};
    double total = 0;
    for (const DepthStep& step : examined.steps) {
        const cv::Point2f place = examined.alignment->motion.moved(step.place, step.inverse_depth, examined.size());
        const float edge = evidence.at(place, step.direction);
        const bool is_stray = edge < 0.1F && !explained(cv::Point(step.place));
        if (edge > 0.25F || is_stray)
            cv::circle(is_stray ? support.near_stray : support.near_supported, place, 3, 255, cv::FILLED);
        support.stray_share += is_stray ? step.weight : 0;
        total += step.weight;
    }
    support.stray_share /= std::max(total, examined.size().width / 4.0);
    return support;
}

/// Of the pixels at high steps, the share that lie between the two surfaces. Measured and rendered depth has hardly
/// any.
double flying_share(const Examination& examined, const cv::Mat1b& explained) {
    cv::Mat1f low, high;
    cv::erode(examined.inverse_depth, low, cv::Mat());
    cv::dilate(examined.inverse_depth, high, cv::Mat());
    const cv::Mat1f height = high - low, above = examined.inverse_depth - low;
    const cv::Mat1b at_step = height > 4 * cv::max(examined.tolerance, examined.span.span() / 48);
    return examined.share_of(at_step & ~explained & (above > 0.2 * height) & (above < 0.8 * height)) /
           std::max(examined.share_of(at_step), 0.002);
}

/// One picture shows only the errors near depth edges. But a map with more of those has more of the others too.
cv::Mat1f unexplained_chance(const Examination& examined, const cv::Mat1b& explained) {
    constexpr double idle_doubt = 0.15;  // the detector gives up to this much to any pixel near a step
    constexpr double doubt_in_true_maps = 0.007;
    const auto find_doubts = [&] {
        const DepthMap registered = moved_depth(examined.depth, examined.alignment->motion, examined.context);
        const VerifiedModel& model = built_in_verified_model();
        return find_uncertainty(evidence_for(examined.texture, registered, model, examined.context), model,
                                examined.context);
    };
    const auto [uncertainty, support] = both_at_once(find_doubts, [&] { return support_of(examined, explained); });
    cv::Mat1f doubt = cv::max(chance_under(uncertainty) - idle_doubt, 0) / (1 - idle_doubt);
    doubt.setTo(0, explained | support.near_supported);

    const double straying = ramp(support.stray_share, 0.3, 0.8);
    // Leaves and wires are full of false alarms. They are known by small islands that show in the colour.
    const double leafiness = (1 - straying) * fine_detail_of(examined) / 0.002, trust = 1 / (1 + leafiness * leafiness);
    const double seen = std::max(cv::mean(doubt, examined.depth.valid)[0] - doubt_in_true_maps, 0.0);
    const double signs = 0.95 * std::pow(trust * seen, 0.6) + 0.08 * straying +
                         0.055 * trust * ramp(flying_share(examined, explained), 0.04, 0.12);
    // The signs are of errors that are some share of the map's span. In a shallow scene few of those pass the
    // tolerance.
    const double span_in_tolerances = examined.span.span() / cv::mean(examined.tolerance, examined.depth.valid)[0];
    const double share = signs * std::min(std::sqrt(span_in_tolerances / 25), 1.5);

    // What is not seen lies round what is.
    cv::Mat1f pattern;
    cv::blur(doubt + chance_under(support.near_stray, 0.1), pattern, {15, 15});
    pattern += doubt + 0.02;
    return cv::min(pattern * (share / cv::mean(pattern, examined.depth.valid)[0]), 1);
}

}  // namespace

cv::Mat1f wrong_chance_of(const Examination& examined, const std::vector<Measurement>& measurements) {
    cv::Mat1f right(examined.size(), 1.F);
    cv::Mat1b explained = cv::Mat1b::zeros(examined.size());
    for (const Measurement& measured : measurements) {
        if (measured.wrong_chance.empty()) continue;
        right = right.mul(1 - measured.wrong_chance);
        // The detector is shown the registered map, so an offset leaves it nothing to repeat.
        if (measured.finding.kind != FindingKind::Offset) explained |= measured.wrong_chance > 0.3;
    }
    if (!examined.alignment || examined.alignment->outcome == Alignment::Outcome::TooFewEdges) return 1 - right;
    cv::dilate(explained, explained, cv::Mat1b::ones(5, 5));
    return 1 - right.mul(1 - unexplained_chance(examined, explained));
}

}  // namespace depthlens
