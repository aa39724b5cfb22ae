#include "app/train/damage.h"

#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/value_range.h"
#include "core/geometry/holes.h"
#include "core/scenes/faults.h"

namespace depthlens::train {
namespace {

DepthMap disparity_map(const cv::Mat1f& pixels) {
    return DepthMap::from_stored(pixels, {.kind = DepthKind::Disparity, .invalid = 0});
}

cv::Point random_shift(int most, cv::RNG& random) {
    return {random.uniform(-most, most + 1), random.uniform(-most / 2, most / 2 + 1)};
}

DepthMap semi_global_depth(const Texture& left, const Texture& right, int max_disparity, cv::RNG& random) {
    const int levels = (max_disparity + 15) / 16 * 16, block = 2 * random.uniform(1, 6) + 1;
    const int penalty = random.uniform(6, 30) * block * block;
    const int speckle_size = random.uniform(0, 3) == 0 ? 0 : 100;
    const auto padded = [&](const Texture& view) {
        cv::Mat result;
        cv::copyMakeBorder(view, result, 0, 0, levels, 0, cv::BORDER_REPLICATE);
        return result;
    };
    cv::Mat sixteenths;
    cv::StereoSGBM::create(0, levels, block, penalty, 4 * penalty, 1, 63, 10, speckle_size, 2)
        ->compute(padded(left), padded(right), sixteenths);
    cv::Mat1f pixels;
    cv::Mat(cv::max(sixteenths.colRange(levels, sixteenths.cols), 0)).convertTo(pixels, CV_32F, 1. / 16);
    if (random.uniform(0, 4) > 0) bridge_holes(pixels, pixels > 0, 1);
    if (random.uniform(0, 4) == 0) pixels = cv::Mat1s(pixels);
    return disparity_map(pixels);
}

}  // namespace

Example matched(const Example& exact, const Texture& right, int max_disparity, cv::RNG& random) {
    if (random.uniform(0, 2) == 0)
        return exact.with(Damage::Matched, semi_global_depth(exact.texture, right, max_disparity, random));
    const BlockMatcher matcher{.window = 2 * random.uniform(3, 11) + 1, .max_disparity = max_disparity};
    return exact.with(Damage::Matched, block_matched_depth(exact.texture, right, matcher));
}

Example sensed(const Example& exact, cv::RNG& random) {
    const cv::Mat1f disparity = exact.depth.inverse_depth();
    const double at_one_metre = robust_range(disparity, exact.depth.valid).high * random.uniform(0.8, 2.0);
    const View view{.depth = std::make_shared<DepthMap>(
                        DepthMap::from_stored(at_one_metre / disparity, make_encoding(DepthKind::Depth)))};
    const DepthSensor sensor{.raggedness = random.uniform(0.4, 1.6), .registration = random_shift(5, random)};
    Example result = exact.with(Damage::Sensed, sensed_depth(view, random.next(), sensor));
    result.truth = cv::Mat1f(exact.truth / at_one_metre);
    result.tolerance /= static_cast<float>(at_one_metre);
    return result;
}

Example compressed(const Example& exact, cv::RNG& random) {
    double largest = 0;
    cv::minMaxLoc(exact.truth, nullptr, &largest);
    const double gain = 250 / largest;
    const DepthMap levels =
        DepthMap::from_stored(exact.depth.inverse_depth() * gain, make_encoding(DepthKind::Level, 1, 8));
    const BlockCodec codec{.block = 8 * random.uniform(1, 3), .step = random.uniform(30., 100.)};
    return exact.with(Damage::Coded, disparity_map(compressed_depth(levels, codec).stored / gain));
}

Example resampled(const Example& exact, cv::RNG& random) {
    const cv::Mat1f disparity = exact.depth.inverse_depth();
    const double factor = random.uniform(3., 9.);
    const int way = random.uniform(0, 3);
    cv::Mat1f small, result;
    if (way == 0) {
        cv::GaussianBlur(disparity, result, {}, factor / 2);
    } else {
        cv::resize(disparity, small, {}, 1 / factor, 1 / factor, way == 1 ? cv::INTER_AREA : cv::INTER_NEAREST_EXACT);
        cv::resize(small, result, disparity.size(), 0, 0, way == 1 ? cv::INTER_LINEAR : cv::INTER_NEAREST_EXACT);
    }
    return exact.with(Damage::Resampled, disparity_map(result));
}

Example displaced(const Example& exact, cv::RNG& random) {
    const cv::Mat1f disparity = exact.depth.inverse_depth();
    const int way = random.uniform(0, 5);
    cv::Mat1f result;
    if (way < 2) {
        const int side = 2 * random.uniform(1, 4) + 1;
        cv::morphologyEx(disparity, result, way == 0 ? cv::MORPH_DILATE : cv::MORPH_ERODE, cv::Mat1b::ones(side, side));
    } else {
        const cv::Point2d shift = random_shift(8, random);
        cv::warpAffine(disparity, result, cv::Matx23d(1, 0, shift.x, 0, 1, shift.y), disparity.size(),
                       cv::INTER_NEAREST, cv::BORDER_REPLICATE);
    }
    return exact.with(Damage::Displaced, disparity_map(result));
}

Example speckled(const Example& exact, cv::RNG& random) {
    cv::Mat1f result(exact.truth.size());
    random.fill(result, cv::RNG::NORMAL, 0, exact.tolerance * random.uniform(0., 0.5));
    result += exact.depth.inverse_depth();
    const ValueRange range = robust_range(exact.truth, exact.known);
    for (int patches = random.uniform(30, 600); patches > 0; --patches) {
        const cv::Point centre{random.uniform(0, result.cols), random.uniform(0, result.rows)};
        const int radius = cvFloor(7 * std::pow(random.uniform(0., 1.), 3));
        cv::circle(result, centre, radius, random.uniform(range.low / 2, range.high * 1.2), cv::FILLED);
    }
    return exact.with(Damage::Speckled, disparity_map(result));
}

Example terraced(const Example& exact, cv::RNG& random) {
    const double quantum = robust_range(exact.truth, exact.known).high / random.uniform(12., 36.);
    const cv::Mat1f levels = cv::Mat1s(cv::Mat(exact.depth.inverse_depth() / quantum));
    Example result = exact.with(Damage::None, disparity_map(levels * quantum));
    result.tolerance = static_cast<float>(quantum);
    return result;
}

Example shrunk(const Example& exact, double factor) {
    const auto resized = [&](const cv::Mat& picture, int interpolation = cv::INTER_NEAREST_EXACT) {
        cv::Mat result;
        cv::resize(picture, result, cv::Size(cv::Size2d(picture.size()) * factor), 0, 0, interpolation);
        return result;
    };
    return {exact.scene,
            exact.damage,
            resized(exact.texture, cv::INTER_AREA),
            disparity_map(resized(exact.depth.inverse_depth()) * factor),
            resized(exact.truth) * factor,
            resized(exact.known),
            static_cast<float>(exact.tolerance * factor)};
}

}  // namespace depthlens::train
