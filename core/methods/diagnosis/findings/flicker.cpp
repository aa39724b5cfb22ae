#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/methods/diagnosis/examination.h"

namespace depthlens {
namespace {

/// 255 away from every change of colour that stands out of the sensor's noise.
cv::Mat1b still_pixels(const Examination& examined, const Texture& other) {
    const Texture& now = examined.rough.texture;
    constexpr double visible = 5;  // grey levels, after smoothing
    Texture before;
    cv::resize(other, before, now.size(), 0, 0, cv::INTER_AREA);
    cv::Mat1b first, second, moving;
    cv::cvtColor(now, first, cv::COLOR_BGR2GRAY);
    cv::cvtColor(before, second, cv::COLOR_BGR2GRAY);
    cv::Mat1f change = cv::Mat1f(first) - cv::Mat1f(second);
    cv::GaussianBlur(change, change, {}, 1.2 * now.cols / examined.size().width);
    cv::dilate(cv::abs(change - cv::mean(change)[0]) > visible, moving, cv::Mat(), {-1, -1}, examined.rough_length(12));
    return ~moving;
}

}  // namespace

Measurement measure_flicker(const Examination& examined) {
    if (examined.texture.empty()) return {};
    const int side = examined.input.index > 0 ? -1 : 1;
    const std::optional<FrameDepth> other = examined.input.adjacent(side);
    if (!other || !other->depth || !other->frame->first().texture) return {};
    const cv::Mat1b still = still_pixels(examined, *other->frame->first().texture);
    // Late depth changes after the picture did. And under a moving camera a plain wall looks still, but is not.
    const bool is_late = examined.sequence && std::abs(examined.sequence->lag) >= 0.75;
    if (is_late || cv::countNonZero(still) < 0.7 * static_cast<double>(still.total())) return {};

    const SampledFrame& rough = examined.rough;
    const DepthMap before = resampled_depth(*other->depth, rough.size());
    const cv::Mat1b where = rough.differs_from(before, 0.5) & still;
    const double share =
        cv::countNonZero(where) / std::max(1.0, 1.0 * cv::countNonZero(still & before.valid & rough.depth.valid));
    return {
        Finding{.kind = FindingKind::Flicker,
                .severity = severity_of(share, 0.01, 0.04),
                .size = share,
                .unit = "share",
                .sentence = fmt::format(
                    "Where the picture stands still, {} % of the depth jumps by over {} from frame to frame.",
                    rounded_text(100 * share), examined.amount_text(0.5)),
                .cause = "Each frame is measured or estimated alone, with its own noise.",
                .remedy = {"Average each pixel with the neighbouring frames, or turn on the sensor's temporal filter.",
                           "Steady", "auto"},
                .where = where,
                .gravity = share},
        // Of two values that disagree, either may be the wrong one.
        chance_under(rough.differs_from(before, 2) & still, 0.5)};
}

}  // namespace depthlens
