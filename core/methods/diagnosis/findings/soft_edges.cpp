#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <numeric>

#include "core/base/bilinear.h"
#include "core/methods/diagnosis/examination.h"

namespace depthlens {
namespace {

struct Ramp {
    float width = 0;     ///< its height over its steepest slope, in pixels
    cv::Point from, to;  ///< the part that is more than a tolerance from both surfaces
};

/// Nothing for a low step, or one beside a hole.
std::optional<Ramp> ramp_at(const Examination& examined, const DepthStep& step) {
    constexpr int reach = 12;
    const auto place = [&](int i) { return step.place + (static_cast<float>(i - reach) - 0.5F) * step.normal; };
    const cv::Rect whole({}, examined.size());
    for (int i = reach - 2; i <= reach + 2; ++i) {
        if (const cv::Point pixel = place(i); !whole.contains(pixel) || !examined.depth.valid(pixel))
            return std::nullopt;
    }
    std::array<float, 2 * reach + 1> drops{};
    const auto measure = [&](int i) {
        return drops[i] = bilinear(examined.inverse_depth, place(i)) - bilinear(examined.inverse_depth, place(i + 1));
    };
    const float steepest = std::max({measure(reach - 1), measure(reach), measure(reach + 1)}),
                tolerance = examined.tolerance(cv::Point(step.place));
    int first = reach, last = reach;
    while (first > 0 && (first == reach ? drops[first - 1] : measure(first - 1)) > steepest / 6) --first;
    while (last < 2 * reach && (last == reach ? drops[last + 1] : measure(last + 1)) > steepest / 6) ++last;
    // A bridged hole is smooth, and no measurement.
    for (int i = first; i <= last + 1; ++i) {
        if (const cv::Point pixel = place(i); whole.contains(pixel) && !examined.depth.valid(pixel))
            return std::nullopt;
    }
    const float height = std::accumulate(&drops[first], &drops[last] + 1, 0.F);
    if (steepest <= 0 || height < 2 * tolerance) return std::nullopt;
    for (float lost = drops[first]; first < reach && lost < tolerance; lost += drops[first]) ++first;
    for (float lost = drops[last]; last > reach && lost < tolerance; lost += drops[last]) --last;
    return Ramp{height / steepest, place(first + 1), place(std::max(last, first + 1))};
}

}  // namespace

Measurement measure_soft_edges(const Examination& examined) {
    std::vector<float> widths;
    cv::Mat1b flying = cv::Mat1b::zeros(examined.size());
    for (const DepthStep& step : examined.steps) {
        const std::optional<Ramp> ramp = ramp_at(examined, step);
        if (!ramp) continue;
        widths.push_back(ramp->width);
        if (ramp->width > 1.8) cv::line(flying, ramp->from, ramp->to, 255, 1, cv::LINE_4);
    }
    if (std::ssize(widths) < std::max(30, examined.size().width / 5)) return {};
    // A sensor that leaves holes at its true outlines has only steep slopes left to measure.
    cv::Mat1b beside_hole;
    cv::dilate(~examined.depth.valid, beside_hole, cv::Mat1b::ones(5, 5));
    const auto is_hidden = [&](const DepthStep& step) { return beside_hole(cv::Point(step.place)) != 0; };
    if (std::ranges::count_if(examined.steps, is_hidden) > 4 * std::ssize(widths)) return {};
    // Even a sharp map has rounded and leafy outlines, so it is the sharper ones that tell.
    const auto sharper = widths.begin() + std::ssize(widths) / 3;
    std::ranges::nth_element(widths, sharper);
    const double width = *sharper;
    cv::morphologyEx(flying, flying, cv::MORPH_CLOSE, cv::Mat());
    const bool is_enlarged =
        examined.input.frame.first().recorded.map &&
        examined.input.frame.first().recorded.map->size().width < 0.7 * examined.input.depth->size().width;
    return {
        Finding{
            .kind = FindingKind::SoftEdges,
            .severity = severity_of(width, 1.8, 3),
            .size = width * examined.zoom,
            .unit = "px",
            .sentence = fmt::format("Depth edges are ramps {} px wide, with points that fly between the surfaces.",
                                    rounded_text(width * examined.zoom)),
            .cause = is_enlarged
                         ? "The map is smaller than the colour image, and was smooth already."
                         : "A network, a smoothing filter, smooth resizing or time of flight mixes the two surfaces.",
            .remedy = Remedy{"Sharpen the steps, and resize depth by nearest neighbour only.",
                             "Sharpen",
                             "sharpen",
                             {{"radius", std::round(width * examined.zoom)}}},
            .where = flying,
            .gravity = examined.share_of(flying) + 0.04 * width},
        chance_under(examined.rough.fitted(flying), std::clamp(width - 1.5, 0.0, 1.0))};
}

}  // namespace depthlens
