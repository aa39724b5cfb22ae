#include "core/model/distance.h"

#include <cmath>
#include <span>

#include "core/model/value_range.h"

namespace depthlens {
namespace {

constexpr double assumed_far_over_near = 3;

/// like = slope * own + intercept, by least squares over the pixels that both have.
cv::Vec2d fit_line(const cv::Mat1f& own, const cv::Mat1f& like, const cv::Mat1b& both) {
    const double own_mean = cv::mean(own, both)[0];
    const double like_mean = cv::mean(like, both)[0];
    const cv::Mat1f centred = own - own_mean;
    const double variance = cv::mean(centred.mul(centred), both)[0];
    const double slope = variance > 0 ? cv::mean(centred.mul(like - like_mean), both)[0] / variance : 0;
    return {slope, like_mean - slope * own_mean};
}

}  // namespace

std::optional<DistanceLaw> known_law(const DepthEncoding& encoding, const Camera& camera) {
    if (encoding.kind == DepthKind::Depth) return DistanceLaw{.unit = "m"};
    if (encoding.kind == DepthKind::Disparity && camera.baseline) {
        return DistanceLaw{*camera.baseline * camera.fx, -camera.disparity_offset, camera.in_metres ? "m" : ""};
    }
    if (encoding.kind == DepthKind::Level && encoding.range) {
        // Some camera files count Z backwards; the distance is the same.
        const double z_near = std::abs(encoding.range->z_near), z_far = std::abs(encoding.range->z_far);
        const double gain = encoding.full_scale() / encoding.scale / (1 / z_near - 1 / z_far);
        return DistanceLaw{gain, -gain / z_far, camera.in_metres ? "m" : ""};
    }
    return std::nullopt;
}

DistanceLaw law_for(const DepthMap& depth, const Camera& camera) {
    if (const auto known = known_law(depth.encoding, camera)) return *known;
    const ValueRange stored = robust_range(depth.stored, depth.valid, 0.01);
    ValueRange nearness{stored.low / depth.encoding.scale, stored.high / depth.encoding.scale};
    if (depth.encoding.kind == DepthKind::Disparity && nearness.low > 0)
        return {camera.fx, 0, "", true};  // in baselines
    if (depth.encoding.kind == DepthKind::Level) nearness = {0, depth.encoding.full_scale() / depth.encoding.scale};
    const double gain = (nearness.span() > 0 ? nearness.span() : 1) / (1 - 1 / assumed_far_over_near);
    return {gain, nearness.low - gain / assumed_far_over_near, "", true};
}

DistanceLaw law_for(const DepthMap& depth, const Frame& frame) {
    const DepthPtr& input = frame.view.depth;
    return law_for(input && same_quantity(input->encoding, depth.encoding) ? *input : depth, frame.view.camera);
}

cv::Mat1f distances(const DepthMap& depth, const DistanceLaw& law) {
    cv::Mat1f z = depth.values();
    if (depth.encoding.kind == DepthKind::Depth) return z;
    const auto gain = static_cast<float>(law.gain), offset = static_cast<float>(law.offset);
    for (float& value : std::span(z[0], z.total())) value = value > offset ? gain / (value - offset) : NAN;
    return z;
}

bool same_quantity(const DepthEncoding& a, const DepthEncoding& b) {
    if (a.kind != b.kind) return false;
    return a.kind != DepthKind::Level || (a.range == b.range && a.full_scale() / a.scale == b.full_scale() / b.scale);
}

std::optional<DepthMap> expressed_like(const DepthMap& depth, const DepthMap& like, const Camera& camera) {
    const DepthEncoding &from = depth.encoding, &to = like.encoding;
    const bool any_relative = from.kind == DepthKind::Relative || to.kind == DepthKind::Relative;
    if (same_quantity(from, to) && !any_relative) return depth;

    const cv::Mat1f nearness = depth.nearness();
    const auto own_law = known_law(from, camera), other_law = known_law(to, camera);
    cv::Vec2d line;
    if (own_law && other_law) {
        line[0] = other_law->gain / own_law->gain;
        line[1] = other_law->offset - line[0] * own_law->offset;
    } else if (from.kind == DepthKind::Level && to.kind == DepthKind::Level) {
        line[0] = to.full_scale() / to.scale / (from.full_scale() / from.scale);
    } else if (any_relative) {
        line = fit_line(nearness, like.nearness(), depth.valid & like.valid);
    } else {
        return std::nullopt;
    }
    const DepthMap blank{like.stored, cv::Mat1b::zeros(like.size()), to};
    return blank.with_nearness(cv::Mat1f(nearness * line[0] + line[1]), depth.valid);
}

}  // namespace depthlens
