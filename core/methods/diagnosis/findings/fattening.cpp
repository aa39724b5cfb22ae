#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/methods/diagnosis/examination.h"
#include "core/methods/misalignment/misalignment.h"

namespace depthlens {

Measurement measure_fattening(const Examination& examined) {
    if (!examined.is_aligned()) return {};
    const double pixels = examined.alignment->fattening, radius = pixels / examined.zoom;
    if (radius < 0.75) return {};
    // The rim that thinning the near things would take off.
    const int side = 2 * cvRound(radius) + 1;
    cv::Mat1f thinned;
    cv::erode(examined.inverse_depth, thinned, cv::getStructuringElement(cv::MORPH_ELLIPSE, {side, side}));
    cv::Mat1b near_steps = cv::Mat1b::zeros(examined.size());
    for (const DepthStep& step : examined.steps) cv::circle(near_steps, step.place, cvCeil(radius), 255, cv::FILLED);
    const cv::Mat1b rim = (examined.inverse_depth - thinned > examined.tolerance) & near_steps & examined.depth.valid;
    // The paper's detector shows where that rim does lie between two matched edges.
    cv::Mat1b matched;
    if (examined.care == Care::Full && examined.alignment->motion.is_identity())
        matched = find_misalignment(examined.texture, examined.depth, {.window = std::clamp(2 * side + 1, 15, 101)},
                                    examined.context)
                      .bad &
                  rim;
    return {Finding{.kind = FindingKind::Fattening,
                    .severity = severity_of(radius, 1, 2),
                    .size = pixels,
                    .unit = "px",
                    .sentence = fmt::format("Near objects are {} px too wide on each side.", rounded_text(pixels)),
                    .cause = "A matcher's window, or a filter that dilates, spreads them over their background.",
                    .remedy = Remedy{"Correct the outlines along the colour's edges, or match with a smaller window.",
                                     "Correct", "auto"},
                    .where = !matched.empty() && cv::countNonZero(matched) > 0 ? matched : rim,
                    .gravity = examined.share_of(rim) + 0.02 * radius},
            chance_under(examined.rough.fitted(rim), 0.7)};
}

}  // namespace depthlens
