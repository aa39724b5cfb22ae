#include "core/methods/diagnosis/wrong_share.h"

#include <opencv2/imgproc.hpp>

#include "core/base/both_at_once.h"
#include "core/methods/alignment/shrinking.h"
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
    const cv::Size size = examined.rough.size();
    const bool can_share = examined.alignment->evidence && examined.alignment->evidence->size() == size;
    const EdgeEvidence evidence =
        can_share ? *examined.alignment->evidence : EdgeEvidence(examined.rough.texture, size);
    Support support{cv::Mat1b::zeros(size), cv::Mat1b::zeros(size)};
    double total = 0;
    for (const DepthStep& step : examined.steps) {
        const cv::Point2f own = resized_place(step.place, examined.size(), size);
        const cv::Point2f place = examined.alignment->motion.moved(own, step.inverse_depth, size);
        const float edge = evidence.at(place, step.direction);
        const bool is_stray = edge < 0.1F && !explained(std::min(cvRound(own.y), size.height - 1),
                                                        std::min(cvRound(own.x), size.width - 1));
        if (edge > 0.25F || is_stray)
            cv::circle(is_stray ? support.near_stray : support.near_supported, place, examined.rough_length(3), 255,
                       cv::FILLED);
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
    const cv::Mat1b is_explained = examined.fitted(explained);
    const auto least = static_cast<float>(examined.span.span() / 48);
    int at_steps = 0, flying = 0;
    for (int y = 0; y < low.rows; ++y) {
        const float *lows = low[y], *highs = high[y], *values = examined.inverse_depth[y],
                    *tolerances = examined.tolerance[y];
        const uchar *valid = examined.depth.valid[y], *known = is_explained[y];
        for (int x = 0, width = low.cols; x < width; ++x) {
            const float height = highs[x] - lows[x], above = values[x] - lows[x];
            const int at_step = static_cast<int>(height > 4 * std::max(tolerances[x], least)) & valid[x];
            at_steps += at_step;
            flying +=
                at_step & ~known[x] & static_cast<int>(above > 0.2F * height) & static_cast<int>(above < 0.8F * height);
        }
    }
    return flying / std::max({1.0 * at_steps, 0.002 * cv::countNonZero(examined.depth.valid), 1.0});
}

/// One picture shows only the errors near depth edges. But a map with more of those has more of the others too.
cv::Mat1f unexplained_chance(const Examination& examined, const cv::Mat1b& explained, double fine_detail) {
    constexpr double idle_doubt = 0.15;  // the detector gives up to this much to any pixel near a step
    constexpr double doubt_in_true_maps = 0.007;
    const cv::Mat1b& valid = examined.rough.depth.valid;
    const auto find_doubts = [&] {
        const VerifiedModel& model = built_in_verified_model();
        if (examined.care == Care::Full)
            return find_uncertainty(evidence_for(examined.texture, examined.registered, model, examined.context), model,
                                    examined.context);
        const cv::Size size = (examined.size() + cv::Size(3, 3)) / Evidence::cell;
        const Evidence reduced(shrunk(examined.rough.texture, size), resampled_depth(examined.registered, size));
        return cv::Mat1b(examined.rough.fitted(overview_of(reduced, model, examined.context)));
    };
    const auto [uncertainty, support] = both_at_once(find_doubts, [&] { return support_of(examined, explained); });
    cv::Mat1f doubt = cv::max(chance_under(uncertainty) - idle_doubt, 0) / (1 - idle_doubt);
    doubt.setTo(0, explained | support.near_supported);

    const double straying = ramp(support.stray_share, 0.3, 0.8);
    // Leaves and wires are full of false alarms. They are known by small islands that show in the colour.
    const double leafiness = (1 - straying) * fine_detail / 0.002, trust = 1 / (1 + leafiness * leafiness);
    const double seen = std::max(cv::mean(doubt, valid)[0] - doubt_in_true_maps, 0.0);
    const double signs = 0.95 * std::pow(trust * seen, 0.6) + 0.08 * straying +
                         0.055 * trust * ramp(flying_share(examined, explained), 0.04, 0.12);
    // The signs are of errors that are some share of the map's span. In a shallow scene few of those pass the
    // tolerance.
    const double span_in_tolerances = examined.span.span() / cv::mean(examined.rough.tolerance, valid)[0];
    const double share = signs * std::min(std::sqrt(span_in_tolerances / 25), 1.5);

    // What is not seen lies round what is.
    cv::Mat1f pattern;
    cv::blur(doubt + chance_under(support.near_stray, 0.1), pattern,
             cv::Size(1, 1) * (2 * examined.rough_length(7) + 1));
    pattern += doubt + 0.02;
    return cv::min(pattern * (share / cv::mean(pattern, valid)[0]), 1);
}

}  // namespace

cv::Mat1f wrong_chance_of(const Examination& examined, const std::vector<Measurement>& measurements) {
    const SampledFrame& rough = examined.rough;
    cv::Mat1f right(rough.size(), 1.F);
    cv::Mat1b explained = cv::Mat1b::zeros(rough.size());
    double fine_detail = 0;
    for (const Measurement& measured : measurements) {
        fine_detail += measured.fine_detail;
        if (measured.wrong_chance.empty()) continue;
        const cv::Mat1f chance = rough.fitted(measured.wrong_chance);
        right = right.mul(1 - chance);
        // The detector is shown the registered map, so an offset leaves it nothing to repeat.
        if (measured.finding.kind != FindingKind::Offset) explained |= chance > 0.3;
    }
    if (!examined.alignment || examined.alignment->outcome == Alignment::Outcome::TooFewEdges) return 1 - right;
    cv::dilate(explained, explained, cv::Mat(), {-1, -1}, examined.rough_length(2));
    return 1 - right.mul(1 - unexplained_chance(examined, explained, fine_detail));
}

}  // namespace depthlens
