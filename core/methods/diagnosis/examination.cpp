#include "core/methods/diagnosis/examination.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <tuple>

#include "core/base/both_at_once.h"
#include "core/data/distance.h"
#include "core/data/tolerance.h"
#include "core/geometry/holes.h"
#include "core/methods/alignment/shrinking.h"

namespace depthlens {
namespace {

constexpr double examined_pixels = 310'000, glanced_pixels = 320 * 240;

/// A map that was enlarged for its picture has no more detail than it was recorded with.
cv::Size examined_size(const MethodInput& input) {
    const View& view = input.frame.first();
    const double recorded =
        view.recorded.map && !view.is_registered() ? view.recorded.map->size().area() : examined_pixels;
    return at_most(input.depth->size(), std::min(examined_pixels, recorded));
}

}  // namespace

Examination::Examination(const MethodInput& input, Care care, const Context& context)
    : SampledFrame{resampled_depth(*input.depth, examined_size(input))},
      input(input),
      care(care),
      context{context.stop},
      zoom(1.0 * input.depth->size().width / size().width),
      span(inverse_depth_span(depth)) {
    inverse_depth = depth.inverse_depth();
    bridge_holes(inverse_depth, depth.valid, static_cast<float>(span.span() / 50));
    if (depth.encoding.kind == DepthKind::Disparity) {
        tolerance = cv::Mat1f(size(), 1.F);
    } else if (const auto law = known_law(depth.encoding, input.frame.first().camera)) {
        tolerance = cv::max(Tolerance::share_of_distance * (inverse_depth - law->offset), 1e-20);
    } else {
        tolerance = cv::Mat1f(size(), static_cast<float>(Tolerance::share_of_span * span.span()));
    }
    const TexturePtr& colour = input.frame.first().texture;
    if (colour) texture = shrunk(*colour, size());
    rough = *this;
    if (care == Care::Glance) {
        rough.depth = resampled_depth(depth, at_most(size(), glanced_pixels));
        if (colour) rough.texture = shrunk(texture, rough.size());
        rough.inverse_depth = rough.fitted(inverse_depth);
        rough.tolerance = rough.fitted(tolerance);
    }
    if (colour) sequence = sequence_alignment(input, context.part(0, 0.6));
    const auto find_steps = [&] { return find_depth_steps(depth, span, size(), SIZE_MAX); };
    if (!colour) {
        steps = find_steps();
    } else if (care == Care::Full) {
        std::tie(alignment, steps) =
            both_at_once([&] { return frame_alignment(input, context.part(0.6, 1)); }, find_steps);
    } else {
        std::shared_ptr<const EdgeEvidence> evidence;
        std::tie(evidence, steps) =
            both_at_once([&] { return std::make_shared<EdgeEvidence>(rough.texture, rough.size()); }, find_steps);
        const DepthMotion lead = sequence ? sequence->alignment.motion : DepthMotion();
        Alignment followed = follow_alignment(*input.depth, span, {steps, size(), evidence}, lead, {context.stop});
        // The small picture is too coarse for it.
        if (sequence) followed.fattening = sequence->alignment.fattening;
        alignment = std::make_shared<Alignment>(followed);
    }
    registered = alignment ? moved_depth(rough.depth, alignment->motion, {context.stop}) : rough.depth;
}

cv::Mat SampledFrame::fitted(const cv::Mat& picture) const {
    if (picture.size() == size()) return picture;
    cv::Mat result;
    cv::resize(picture, result, size(), 0, 0, cv::INTER_NEAREST_EXACT);
    return result;
}

double SampledFrame::share_of(const cv::Mat1b& mask) const {
    return cv::countNonZero(mask & depth.valid) / std::max(1.0, 1.0 * cv::countNonZero(depth.valid));
}

cv::Mat1b SampledFrame::differs_from(const DepthMap& other, double tolerances) const {
    return (cv::abs(other.inverse_depth() - inverse_depth) > tolerance * tolerances) & other.valid & depth.valid;
}

std::string Examination::amount_text(double tolerances) const {
    if (depth.encoding.kind == DepthKind::Disparity) return rounded_text(tolerances) + " px";
    const bool has_distances = known_law(depth.encoding, input.frame.first().camera).has_value();
    return rounded_text(100 * tolerances * (has_distances ? Tolerance::share_of_distance : Tolerance::share_of_span)) +
           (has_distances ? " % of the distance" : " % of the depth's range");
}

std::string rounded_text(double value) {
    return fmt::format("{:.{}f}", value, std::abs(value) < 9.95 ? 1 : 0);
}

}  // namespace depthlens
