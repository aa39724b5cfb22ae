#include "app/train/variation.h"

#include <opencv2/imgproc.hpp>

#include "core/base/value_range.h"
#include "core/geometry/holes.h"

namespace depthlens::train {
namespace {

cv::Mat flipped(const cv::Mat& plane, int axis) {
    cv::Mat result;
    cv::flip(plane, result, axis);
    return result;
}

/// What the first view does not see is made of the background beside it.
Texture seen_from_beside(const Texture& picture, const cv::Mat1f& disparity, float position) {
    cv::Mat1f landed = cv::Mat1f::zeros(disparity.size());
    for (int y = 0; y < landed.rows; ++y) {
        for (int x = 0; x < landed.cols; ++x) {
            const int there = cvRound(static_cast<float>(x) - position * disparity(y, x));
            if (there >= 0 && there < landed.cols) landed(y, there) = std::max(landed(y, there), disparity(y, x));
        }
    }
    const cv::Mat1b unseen = landed == 0;
    bridge_holes(landed, ~unseen, 1);
    cv::Mat1b disoccluded;
    cv::morphologyEx(unseen, disoccluded, cv::MORPH_OPEN, cv::Mat1b::ones(1, 2));
    cv::Mat2f sources(landed.size());
    float run = 0;
    for (int y = 0; y < landed.rows; ++y) {
        for (int i = 0; i < landed.cols; ++i) {
            const int x = position > 0 ? landed.cols - 1 - i : i;
            run = disoccluded(y, x) && i > 0 ? run + 1 : 0;
            sources(y, x) = {static_cast<float>(x) + position * (landed(y, x) + 2 * run), static_cast<float>(y)};
        }
    }
    Texture side;
    cv::remap(picture, side, sources, cv::noArray(), cv::INTER_CUBIC, cv::BORDER_REFLECT);
    return side;
}

/// `change` takes a plane, and whether it is a picture.
template <class Change>
Example each_plane(Example example, Change change) {
    example.texture = change(example.texture, true);
    if (!example.side.empty()) example.side = change(example.side, true);
    example.depth.stored = change(example.depth.stored, false);
    example.depth.valid = change(example.depth.valid, false);
    example.truth = change(example.truth, false);
    example.known = change(example.known, false);
    return example;
}

}  // namespace

double log_uniform(double low, double high, cv::RNG& random) {
    return std::exp(random.uniform(std::log(low), std::log(high)));
}

Example mirrored(const Example& example) {
    Example result = each_plane(example, [](const cv::Mat& plane, bool) { return flipped(plane, 1); });
    result.position = -example.position;
    return result;
}

Example resized(const Example& exact, double factor) {
    const cv::Size size = cv::Size2d(exact.truth.size()) * factor;
    Example result = each_plane(exact, [&](const cv::Mat& plane, bool is_picture) {
        cv::Mat changed;
        cv::resize(plane, changed, size, 0, 0, is_picture ? cv::INTER_AREA : cv::INTER_NEAREST_EXACT);
        return changed;
    });
    const cv::Mat1f truth = result.truth * (1.0 * size.width / exact.truth.cols);
    result.truth = truth;
    result.depth = disparity_map(truth);
    return result;
}

Example cropped(const Example& example, cv::RNG& random) {
    const cv::Size whole = example.truth.size();
    const int width = std::min(whole.width, random.uniform(400, 640)), height = std::min(whole.height, 130'000 / width);
    const cv::Rect part{random.uniform(0, whole.width - width + 1), random.uniform(0, whole.height - height + 1), width,
                        height};
    const bool upside_down = one_in(6, random);
    return each_plane(example, [&](const cv::Mat& plane, bool) {
        return upside_down ? flipped(plane(part), 0) : plane(part).clone();
    });
}

Photography::Photography(cv::RNG& random)
    : gain(one_in(3, random) ? log_uniform(0.15, 1, random) : random.uniform(0.8, 1.3)),
      blur(one_in(4, random) ? random.uniform(0.5, 1.2) : 0),
      noise(one_in(2, random) ? log_uniform(0.5, 3, random) : 0),
      is_grey(one_in(4, random)),
      swaps_channels(one_in(2, random)) {}

Texture Photography::applied_to(const Texture& picture, cv::RNG& random) const {
    cv::Mat3f light, grain(picture.size());
    picture.convertTo(light, CV_32F, gain * random.uniform(0.98, 1.02));
    if (blur > 0) cv::GaussianBlur(light, light, {}, blur);
    random.fill(grain, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(noise));
    const cv::Matx33f mixing = is_grey ? cv::Matx33f::all(1.F / 3)
                                       : (swaps_channels ? cv::Matx33f(0, 0, 1, 0, 1, 0, 1, 0, 0) : cv::Matx33f::eye());
    cv::transform(light + grain, light, mixing);
    return cv::Mat(light);
}

Example photographed(const Example& example, cv::RNG& random) {
    const Photography photography(random);
    Example result = example;
    result.texture = photography.applied_to(example.texture, random);
    if (!example.side.empty()) result.side = photography.applied_to(example.side, random);
    return result;
}

Example with_imperfect_rig(const Example& exact, cv::RNG& random) {
    Example result = exact;
    const double slip = random.uniform(-0.6, 0.6), noise = log_uniform(0.7, 4, random);
    Texture moved;
    cv::warpAffine(exact.side, moved, cv::Matx23d(1, 0, 0, 0, 1, slip), exact.side.size(), cv::INTER_CUBIC,
                   cv::BORDER_REPLICATE);
    cv::Mat3f grain(moved.size());
    random.fill(grain, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(noise));
    cv::transform(grain, grain, cv::Matx33f::all(0.58F));
    result.side = Texture(cv::Mat(cv::Mat3f(moved) + grain));
    return result;
}

Example with_other_baseline(const Example& exact, cv::RNG& random) {
    const ValueRange range = robust_range(exact.truth, exact.known, 0.02);
    const double gain = std::clamp(log_uniform(5, 100, random) / std::max(range.span(), 1.0), 0.15, 2.5);
    const cv::Mat1f truth = cv::max((exact.truth - range.low * random.uniform(0., 0.9)) * gain, 0.01);
    Example result = exact.with(exact.damage, disparity_map(truth));
    result.truth = truth;
    result.side = seen_from_beside(exact.texture, truth, static_cast<float>(exact.position));
    return result;
}

Example in_metres(const Example& example, cv::RNG& random) {
    const ValueRange range = robust_range(example.truth, example.known);
    // Rooms and landscapes are deeper than the scenes on a table that most truths are of.
    const double shift = std::max(range.high / 40 - range.low, -range.low * random.uniform(0., 0.8));
    const double at_one_metre = (range.high + shift) * random.uniform(0.8, 1.5);
    const auto inverse = [&](const cv::Mat1f& disparity) -> cv::Mat1f {
        return cv::max((disparity + shift) / at_one_metre, 1 / 64.0);
    };
    cv::Mat1f millimetres = cv::Mat1w(cv::Mat(1000 / inverse(example.depth.inverse_depth())));
    millimetres.setTo(0, ~example.depth.valid);
    Example result =
        example.with(example.damage, DepthMap::from_stored(millimetres, make_encoding(DepthKind::Depth, 1000, 16)));
    result.truth = inverse(example.truth);
    result.least_tolerance = static_cast<float>(example.least_tolerance / at_one_metre);
    return result;
}

Example without_unit(const Example& example, cv::RNG& random) {
    const bool in_levels = one_in(2, random);
    const double gain = 250 / robust_range(example.truth, example.known, 0).high;
    cv::Mat1f stored = example.depth.inverse_depth() * gain;
    if (in_levels) stored = cv::Mat1f(cv::Mat1b(stored));
    Example result = example.with(
        example.damage, {stored, example.depth.valid,
                         in_levels ? make_encoding(DepthKind::Level, 1, 8) : make_encoding(DepthKind::Relative)});
    result.truth = cv::Mat1f(example.truth * gain);
    result.least_tolerance = std::max(1.F, static_cast<float>(example.least_tolerance * gain));
    return result;
}

}  // namespace depthlens::train
