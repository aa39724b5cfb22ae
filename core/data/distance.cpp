#include "core/data/distance.h"

#include <cmath>
#include <span>

#include "core/base/value_range.h"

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

DistanceLaw along_level_axis(DistanceLaw law, Camera camera) {
    if (!camera.level_axis) return law;
    camera.distortion.clear();  // the tilt is linear in the pixel
    const cv::Vec4d& axis = *camera.level_axis;
    const auto tilt_at = [&](cv::Point2d pixel) {
        return camera.back_project(pixel, 1).dot({axis[0], axis[1], axis[2]});
    };
    const double corner = tilt_at({0, 0});
    law.tilt = {tilt_at({1, 0}) - corner, tilt_at({0, 1}) - corner, corner};
    law.origin = axis[3];
    return law;
}

bool same_axis(const DistanceLaw& a, const DistanceLaw& b) {
    return a.tilt == b.tilt && a.origin == b.origin;
}

float camera_z(float distance, const DistanceLaw& law, cv::Point pixel) {
    const auto z = static_cast<float>((distance - law.origin) / law.tilt_at(pixel));
    return z > 0 && std::isfinite(z) ? z : NAN;
}

/// For two laws that count along different axes, so that no one line relates their inverse depth.
DepthMap converted_through_z(const cv::Mat1f& z, const DistanceLaw& law, const DepthMap& blank) {
    cv::Mat1f inverse_depth = cv::Mat1f::zeros(z.size());
    cv::Mat1b valid = cv::Mat1b::zeros(z.size());
    for (int y = 0; y < z.rows; ++y) {
        for (int x = 0; x < z.cols; ++x) {
            const double distance = law.origin + z(y, x) * law.tilt_at({x, y});
            if (std::isnan(distance) || distance <= 0) continue;
            inverse_depth(y, x) = static_cast<float>(law.inverse_depth(distance));
            valid(y, x) = 255;
        }
    }
    return blank.with_inverse_depth(inverse_depth, valid);
}

/// An affine map's shift is one of distance, so it is fitted there.
DepthMap fitted_in_distance(const DepthMap& depth, const DepthMap& like, const DistanceLaw& law,
                            const DepthMap& blank) {
    const cv::Mat1f own = depth.values(), wanted = distances(like, law);
    const cv::Vec2d line = fit_line(own, wanted, depth.valid & (wanted > 0));
    return converted_through_z(cv::Mat1f(own * line[0] + line[1]), law, blank);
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
        return along_level_axis({gain, -gain / z_far, camera.in_metres ? "m" : ""}, camera);
    }
    return std::nullopt;
}

DistanceLaw law_for(const DepthMap& depth, const Camera& camera) {
    if (const auto known = known_law(depth.encoding, camera)) return *known;
    if (depth.encoding.kind == DepthKind::Affine) return {.assumed = true};
    const ValueRange stored = robust_range(depth.stored, depth.valid, 0.01);
    ValueRange inverse_depth{stored.low / depth.encoding.scale, stored.high / depth.encoding.scale};
    if (depth.encoding.kind == DepthKind::Disparity && inverse_depth.low > 0)
        return {camera.fx, 0, "", true};  // in baselines
    if (depth.encoding.kind == DepthKind::Level)
        inverse_depth = {0, depth.encoding.full_scale() / depth.encoding.scale};
    const double gain = (inverse_depth.span() > 0 ? inverse_depth.span() : 1) / (1 - 1 / assumed_far_over_near);
    return {gain, inverse_depth.low - gain / assumed_far_over_near, "", true};
}

DistanceLaw law_for(const DepthMap& depth, const Frame& frame) {
    const DepthPtr& input = frame.first().depth;
    return law_for(input && same_quantity(input->encoding, depth.encoding) ? *input : depth, frame.first().camera);
}

cv::Mat1f distances(const DepthMap& depth, const DistanceLaw& law) {
    cv::Mat1f z = depth.values();
    if (!depth.encoding.near_is_large()) return z;
    const auto gain = static_cast<float>(law.gain), offset = static_cast<float>(law.offset);
    for (float& value : std::span(z[0], z.total())) value = value > offset ? gain / (value - offset) : NAN;
    if (same_axis(law, {})) return z;
    for (int y = 0; y < z.rows; ++y) {
        for (int x = 0; x < z.cols; ++x) z(y, x) = camera_z(z(y, x), law, {x, y});
    }
    return z;
}

double distance_at(const DepthMap& depth, const DistanceLaw& law, cv::Point pixel) {
    if (!cv::Rect({}, depth.size()).contains(pixel) || depth.valid(pixel) == 0) return NAN;
    const double value = depth.value_at(pixel);
    if (!depth.encoding.near_is_large()) return value;
    return value > law.offset ? camera_z(static_cast<float>(law.distance(value)), law, pixel) : NAN;
}

bool same_quantity(const DepthEncoding& a, const DepthEncoding& b) {
    if (a.kind != b.kind) return false;
    return a.kind != DepthKind::Level || (a.range == b.range && a.full_scale() / a.scale == b.full_scale() / b.scale);
}

std::optional<DepthMap> expressed_like(const DepthMap& depth, const DepthMap& like, const Camera& camera) {
    const DepthEncoding &from = depth.encoding, &to = like.encoding;
    const bool any_relative = from.needs_fit() || to.needs_fit();
    if (same_quantity(from, to) && !any_relative) return depth;

    const cv::Mat1f inverse_depth = depth.inverse_depth();
    const auto own_law = known_law(from, camera), other_law = known_law(to, camera);
    const DepthMap blank{like.stored, cv::Mat1b::zeros(like.size()), to};
    cv::Vec2d line;
    if (own_law && other_law) {
        if (!same_axis(*own_law, *other_law)) return converted_through_z(distances(depth, *own_law), *other_law, blank);
        line[0] = other_law->gain / own_law->gain;
        line[1] = other_law->offset - line[0] * own_law->offset;
    } else if (from.kind == DepthKind::Level && to.kind == DepthKind::Level) {
        line[0] = to.full_scale() / to.scale / (from.full_scale() / from.scale);
    } else if (from.kind == DepthKind::Affine) {
        return fitted_in_distance(depth, like, law_for(like, camera), blank);
    } else if (any_relative) {
        line = fit_line(inverse_depth, like.inverse_depth(), depth.valid & like.valid);
    } else {
        return std::nullopt;
    }
    return blank.with_inverse_depth(cv::Mat1f(inverse_depth * line[0] + line[1]), depth.valid);
}

}  // namespace depthlens
