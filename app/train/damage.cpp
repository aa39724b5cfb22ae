#include "app/train/damage.h"

#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/edge_filter.hpp>

#include "app/train/variation.h"
#include "core/base/value_range.h"
#include "core/geometry/holes.h"
#include "core/methods/stereo/occlusions.h"
#include "core/methods/upsampling/upsampling.h"
#include "core/scenes/chance.h"
#include "core/scenes/faults.h"

namespace depthlens::train {
namespace {

cv::Point random_shift(int most, cv::RNG& random) {
    return {random.uniform(-most, most + 1), random.uniform(-most / 2, most / 2 + 1)};
}

DepthMap semi_global_depth(const Texture& left, const Texture& right, int max_disparity, cv::RNG& random) {
    const int levels = (max_disparity + 15) / 16 * 16, block = 2 * random.uniform(1, 6) + 1;
    const int penalty = cvRound(log_uniform(3, 30, random)) * block * block;
    const int speckle_size = one_in(3, random) ? 0 : 100, margin = one_in(3, random) ? 0 : levels;
    const auto padded = [&](const Texture& view) {
        cv::Mat result;
        cv::copyMakeBorder(view, result, 0, 0, margin, 0, cv::BORDER_REPLICATE);
        return result;
    };
    cv::Mat sixteenths;
    cv::StereoSGBM::create(0, levels, block, penalty, 4 * penalty, 1, 63, 10, speckle_size, 2)
        ->compute(padded(left), padded(right), sixteenths);
    cv::Mat1f pixels;
    cv::Mat(cv::max(sixteenths.colRange(margin, sixteenths.cols), 0)).convertTo(pixels, CV_32F, 1. / 16);
    const int filling = random.uniform(0, 5);
    if (filling == 1) bridge_holes(pixels, pixels > 0, 1);
    if (filling > 1) pixels = stereo::filled_from_background(pixels, pixels > 0, static_cast<float>(levels));
    if (one_in(6, random)) pixels = cv::Mat1f(cv::Mat1s(pixels));
    return disparity_map(pixels);
}

DepthMap matched(const Example& exact, cv::RNG& random) {
    // In a mirror the right view is a left one.
    if (exact.position < 0) return mirrored(exact.with(Damage::Matched, matched(mirrored(exact), random))).depth;
    const double largest = robust_range(exact.truth, exact.known).high * random.uniform(1.1, 1.8) + 8;
    const int range = std::min(cvCeil(largest), exact.truth.cols / 2);
    if (one_in(2, random)) return semi_global_depth(exact.texture, exact.side, range, random);
    return block_matched_depth(exact.texture, exact.side,
                               {.window = 2 * random.uniform(3, 11) + 1, .max_disparity = range});
}

/// Right at every edge, and wrong in wide, smooth patches.
DepthMap bulging(const Example& exact, cv::RNG& random, unsigned noise) {
    cv::RNG own = seeded(noise);
    const cv::Mat1f swell = blotches(exact.truth.size(), random.uniform(40, 120), own),
                    excess = cv::max(cv::abs(swell) - 0.4, 0);
    return disparity_map(cv::max(exact.truth + swell.mul(excess) * log_uniform(0.3, 2.5, random), 0.01));
}

/// A stereo network errs where a matcher does, but smoothly.
DepthMap inferred(const Example& exact, cv::RNG& random, unsigned noise) {
    if (one_in(8, random)) return bulging(exact, random, noise);
    if (exact.side.empty() || !one_in(3, random)) {
        const Network network{2 * cvFloor(log_uniform(1, 8, random)) - 1, log_uniform(0.15, 2.5, random),
                              log_uniform(0.4, 1.8, random), log_uniform(0.002, 0.025, random),
                              random.uniform(0., 0.9)};
        return network_depth(exact.texture, exact.depth, noise, network);
    }
    const DepthMap rough = matched(exact, random);
    cv::Mat1f pixels = rough.inverse_depth();
    bridge_holes(pixels, rough.valid, 1);
    cv::medianBlur(pixels, pixels, 5);
    cv::medianBlur(pixels, pixels, 5);
    const double smoothness = log_uniform(5, 100, random), colour_sigma = random.uniform(3., 10.);
    cv::ximgproc::fastGlobalSmootherFilter(exact.texture, pixels.clone(), pixels, smoothness, colour_sigma);
    cv::GaussianBlur(pixels, pixels, {}, random.uniform(0.5, 1.2));
    return disparity_map(pixels);
}

DepthMap sensed(const Example& metric, cv::RNG& random, unsigned noise) {
    const DepthSensor sensor{.baseline = log_uniform(0.02, 0.09, random),
                             .disparity_step = one_in(2, random) ? 0.125 : 0.03,
                             .disparity_noise = log_uniform(0.01, 0.1, random),
                             .raggedness = log_uniform(0.3, 2, random),
                             .grazing_angle = random.uniform(78., 89.),
                             .registration = random_shift(one_in(2, random) ? 4 : 1, random)};
    const DepthMap measured = sensed_depth(metric.frame()->first(), noise, sensor);
    cv::RNG own = seeded(noise);
    const int blotch = random.uniform(5, 40);
    cv::Mat1f stored = measured.stored.clone();
    stored.setTo(0, blotches(stored.size(), blotch, own) > random.uniform(0.9, 3.5));
    return DepthMap::from_stored(stored, measured.encoding);
}

DepthMap timed(const Example& metric, cv::RNG& random, unsigned noise) {
    const TimeOfFlight camera{log_uniform(0.5, 2.5, random), log_uniform(0.001, 0.01, random), random.uniform(0., 0.06),
                              random.uniform(0., 0.08)};
    return time_of_flight_depth(metric.frame()->first(), noise, camera);
}

/// As a program leaves it that shrinks the stored numbers, and takes the 0 of holes and of a dead border for a
/// distance.
DepthMap smeared_into_holes(const DepthMap& depth, cv::RNG& random) {
    constexpr int finer = 4;
    cv::RNG own = seeded(random.next());
    cv::Mat1f measured, covered, stored = depth.inverse_depth();
    cv::resize(cv::Mat1f(depth.valid), measured, {}, finer, finer, cv::INTER_LINEAR);
    const cv::Mat1f ragged = measured + 35 * blotches(measured.size(), 5, own),
                    scratches = blotches(measured.size(), 24, own);
    const cv::Point inset{random.uniform(0, 5), random.uniform(0, 5)};
    cv::Mat1b seen = cv::Mat1b::zeros(measured.size());
    seen(cv::Rect(inset, cv::Point(seen.size()) - inset)) = 255;
    seen &= (ragged > 140) & ~((cv::abs(scratches) < 0.12) & (blotches(measured.size(), 200, own) > 1.8));
    cv::resize(cv::Mat1f(seen), covered, depth.size(), 0, 0, cv::INTER_AREA);
    cv::GaussianBlur(covered, covered, {3, 3}, random.uniform(0.1, 0.55));
    bridge_holes(stored, depth.valid, 0.02F);
    cv::GaussianBlur(cv::Mat1f(depth.encoding.scale / cv::max(stored, 0.016)), stored, {3, 3},
                     random.uniform(0.3, 0.6));
    return DepthMap::from_stored(cv::Mat1w(cv::Mat(stored.mul(covered, 1.0 / 255))), depth.encoding);
}

DepthMap compressed(const Example& exact, cv::RNG& random) {
    const double gain = 250 / robust_range(exact.truth, {}, 0).high;
    const DepthMap levels = DepthMap::from_stored(exact.truth * gain, make_encoding(DepthKind::Level, 1, 8));
    const BlockCodec codec{.block = 8 * random.uniform(1, 3), .step = random.uniform(30., 100.)};
    return disparity_map(compressed_depth(levels, codec).stored / gain);
}

/// Picked from the truth, averaged over it, or blurred besides.
DepthMap shrunk(const Example& exact, cv::RNG& random) {
    const double factor = random.uniform(2.5, 9.);
    const int way = random.uniform(0, 4);
    cv::Mat1f small;
    cv::resize(exact.truth, small, {}, 1 / factor, 1 / factor, way == 0 ? cv::INTER_NEAREST_EXACT : cv::INTER_AREA);
    if (way == 1) cv::GaussianBlur(small, small, {}, 0.6);
    return disparity_map(small * (1.0 * small.cols / exact.truth.cols));
}

DepthMap resampled(const Example& exact, cv::RNG& random) {
    const cv::Mat1f small = shrunk(exact, random).stored;
    cv::Mat1f large;
    cv::resize(small, large, exact.truth.size(), 0, 0, one_in(2, random) ? cv::INTER_LINEAR : cv::INTER_NEAREST_EXACT);
    return disparity_map(large * (1.0 * large.cols / small.cols));
}

DepthMap displaced(const Example& exact, cv::RNG& random) {
    const int way = random.uniform(0, 5);
    cv::Mat1f result;
    if (way < 2) {
        const int side = 2 * random.uniform(1, 5) + 1;
        cv::morphologyEx(exact.truth, result, way == 0 ? cv::MORPH_DILATE : cv::MORPH_ERODE,
                         cv::Mat1b::ones(side, side));
    } else {
        const cv::Point2d shift = random_shift(8, random);
        cv::warpAffine(exact.truth, result, cv::Matx23d(1, 0, shift.x, 0, 1, shift.y), exact.truth.size(),
                       cv::INTER_NEAREST, cv::BORDER_REPLICATE);
    }
    return disparity_map(result);
}

DepthMap speckled(const Example& exact, cv::RNG& random, unsigned noise) {
    cv::RNG own = seeded(noise);
    cv::Mat1f result(exact.truth.size());
    own.fill(result, cv::RNG::NORMAL, 0, one_in(3, random) ? 0 : random.uniform(0., 0.5));
    result += exact.truth;
    const ValueRange range = robust_range(exact.truth, exact.known);
    const double widest = log_uniform(6, 28, random);
    for (int patches = cvRound(log_uniform(60, 3000, random) / widest); patches > 0; --patches) {
        const cv::Point centre{own.uniform(0, result.cols), own.uniform(0, result.rows)};
        const int radius = cvFloor(widest * std::pow(own.uniform(0., 1.), 3));
        cv::circle(result, centre, radius, own.uniform(range.low / 2, range.high * 1.2), cv::FILLED);
    }
    return disparity_map(cv::max(result, 0.01));
}

/// As truths come: filled or with their holes, and at times in few levels, where to be one level off is not wrong.
Example still_true(const Example& exact, cv::RNG& random) {
    Example result = exact;
    cv::Mat1f pixels = exact.truth.clone();
    if (one_in(8, random)) {
        const double quantum = robust_range(exact.truth, exact.known).high / random.uniform(12., 36.);
        pixels = cv::Mat1f(cv::Mat1s(cv::Mat(pixels / quantum))) * quantum;
        result.least_tolerance = static_cast<float>(quantum);
    }
    if (one_in(2, random)) pixels.setTo(0, ~exact.known);
    result.depth = disparity_map(pixels);
    return result;
}

}  // namespace

Damage random_damage(cv::RNG& random) {
    constexpr std::pair<Damage, int> shares[] = {{Damage::None, 22},     {Damage::Matched, 24},  {Damage::Network, 18},
                                                 {Damage::Sensed, 12},   {Damage::Timed, 5},     {Damage::Upsampled, 6},
                                                 {Damage::Resampled, 5}, {Damage::Displaced, 3}, {Damage::Speckled, 2},
                                                 {Damage::Coded, 3}};
    int left = random.uniform(0, 100);
    return std::ranges::find_if(shares, [&](const auto& share) { return (left -= share.second) < 0; })->first;
}

Example damaged(const Example& exact, Damage damage, cv::RNG& settings, unsigned noise) {
    if (damage == Damage::Sensed || damage == Damage::Timed) {
        const Example metric = in_metres(exact, settings);
        const DepthMap measured =
            damage == Damage::Sensed ? sensed(metric, settings, noise) : timed(metric, settings, noise);
        return metric.with(damage, one_in(3, settings) ? smeared_into_holes(measured, settings) : measured);
    }
    Example result = exact.with(damage, exact.depth);
    switch (damage) {
        case Damage::Matched:
            result.depth = matched(exact, settings);
            break;
        case Damage::Network:
            result.depth = inferred(exact, settings, noise);
            break;
        case Damage::Coded:
            result.depth = compressed(exact, settings);
            break;
        case Damage::Upsampled:
            result.depth = upsample_by_colour(exact.texture, shrunk(exact, settings));
            break;
        case Damage::Resampled:
            result.depth = resampled(exact, settings);
            break;
        case Damage::Displaced:
            result.depth = displaced(exact, settings);
            break;
        case Damage::Speckled:
            result.depth = speckled(exact, settings, noise);
            break;
        default:
            result = still_true(exact, settings);
    }
    const int unit = settings.uniform(0, 10);
    return unit < 2 ? in_metres(result, settings) : (unit < 3 ? without_unit(result, settings) : result);
}

}  // namespace depthlens::train
