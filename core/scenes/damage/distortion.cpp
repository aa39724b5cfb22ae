#include "core/scenes/damage/distortion.h"

#include <opencv2/imgproc.hpp>

#include <cmath>
#include <random>

#include "core/geometry/bridged_levels.h"
#include "core/scenes/damage/recoding.h"

namespace depthlens {
namespace {

cv::RNG generator(int seed, int64_t frame_number) {
    std::seed_seq mixer{static_cast<uint32_t>(seed), static_cast<uint32_t>(frame_number)};
    std::array<uint32_t, 2> words{};
    mixer.generate(words.begin(), words.end());
    return {uint64_t{words[0]} << 32 | words[1]};
}

cv::Mat1f white_noise(cv::Size size, cv::RNG& random) {
    cv::Mat1f noise(size);
    random.fill(noise, cv::RNG::NORMAL, 0, 1);
    return noise;
}

/// Random hills and hollows, about `spacing` pixels across and 1 high.
cv::Mat1f smooth_noise(cv::Size size, int spacing, cv::RNG& random) {
    cv::Mat1f field;
    cv::resize(white_noise(size / spacing + cv::Size(2, 2), random), field, size, 0, 0, cv::INTER_CUBIC);
    return field;
}

cv::Mat1f downsampled(const cv::Mat1f& levels, double factor) {
    cv::Mat1f small, result;
    cv::resize(levels, small, {cvCeil(levels.cols / factor), cvCeil(levels.rows / factor)}, 0, 0, cv::INTER_AREA);
    cv::resize(small, result, levels.size(), 0, 0, cv::INTER_LINEAR);
    return result;
}

/// What lies beyond the codec's 0 to 255 passes round it, so that the nearest and farthest things are not flattened.
template <class Codec>
cv::Mat1f recoded(const cv::Mat1f& levels, Codec codec) {
    const cv::Mat1f inside = cv::min(cv::max(levels, 0.0), 255.0);
    return cv::Mat1f(codec(cv::Mat1b(inside))) + (levels - inside);
}

/// A bit error spoils a block's predicted mean, and with it the following blocks up to the next restart.
cv::Mat1f with_transmission_errors(const cv::Mat1f& levels, double share, cv::RNG& random) {
    constexpr int block = 16, longest_run = 8;
    cv::Mat1f result = levels.clone();
    const cv::Size blocks(cvCeil(1.0 * levels.cols / block), cvCeil(1.0 * levels.rows / block));
    for (int errors = cvCeil(share * blocks.area() * 2 / (longest_run + 1)); errors > 0; --errors) {
        const int x = random.uniform(0, blocks.width), y = random.uniform(0, blocks.height);
        const cv::Rect run(x * block, y * block, random.uniform(1, longest_run + 1) * block, block);
        result(run & cv::Rect({}, levels.size())) += random.uniform(-60.0, 60.0);
    }
    return result;
}

cv::Mat1f shifted(const cv::Mat1f& levels, int distance, cv::RNG random) {
    const double angle = random.uniform(0.0, 2 * CV_PI);
    const int dx = cvRound(distance * std::cos(angle)), dy = cvRound(distance * std::sin(angle));
    cv::Mat1f padded;
    cv::copyMakeBorder(levels, padded, distance, distance, distance, distance, cv::BORDER_REPLICATE);
    return padded(cv::Rect({distance - dx, distance - dy}, levels.size())).clone();
}

cv::Mat1f fattened(const cv::Mat1f& levels, int radius, bool near_is_large) {
    cv::Mat1f result;
    cv::morphologyEx(levels, result, near_is_large ? cv::MORPH_DILATE : cv::MORPH_ERODE,
                     cv::getStructuringElement(cv::MORPH_ELLIPSE, {2 * radius + 1, 2 * radius + 1}));
    return result;
}

DepthMap with_holes(const DepthMap& depth, double share, cv::RNG& random) {
    const cv::Mat1f field = smooth_noise(depth.size(), 12, random);
    std::vector<float> heights(field.begin(), field.end());
    const auto shore = heights.begin() + static_cast<ptrdiff_t>(share * static_cast<double>(heights.size()));
    std::nth_element(heights.begin(), shore, heights.end());
    DepthMap result{depth.stored.clone(), depth.valid & (field >= *shore), depth.encoding};
    // An integer file needs a number for "missing". Measurements that had it move up by one.
    if (result.encoding.is_integer() && !result.encoding.invalid) {
        result.encoding.invalid = 0;
        result.stored.setTo(1, result.stored < 1);
    }
    result.stored.setTo(result.encoding.invalid.value_or(NAN), ~result.valid);
    return result;
}

cv::Mat1f damaged(const cv::Mat1f& levels, const DepthEncoding& encoding, const DistortionOptions& options,
                  cv::RNG& random, const Context& context) {
    const double s = options.strength;
    switch (options.kind) {
        case Distortion::Noise:
            return levels + 25 * s * s * white_noise(levels.size(), random);
        case Distortion::Blur: {
            cv::Mat1f blurred;
            cv::GaussianBlur(levels, blurred, {}, 2 * s + 12 * s * s);
            return blurred;
        }
        case Distortion::Downsampling:
            return downsampled(levels, std::pow(20, s));
        case Distortion::Jpeg:
            return recoded(levels,
                           [&](const cv::Mat1b& in) { return through_jpeg(in, cvRound(100 * std::pow(0.02, s))); });
        case Distortion::Jpeg2000:
            return recoded(levels,
                           [&](const cv::Mat1b& in) { return through_jpeg2000(in, 20 * std::pow(50, s), context); });
        case Distortion::Transmission:
            return with_transmission_errors(levels, 0.6 * s * s * s, random);
        // A fault of registration is the same in every frame.
        case Distortion::EdgeShift:
            return shifted(levels, cvCeil(16 * s), generator(options.seed, 0));
        // Levels grow with inverse depth, except those of an 8-bit map of distances.
        case Distortion::Fattening:
            return fattened(levels, cvCeil(12 * s), encoding.near_is_large() || encoding.bits != 8);
        case Distortion::Flicker:
            return levels + 16 * s * smooth_noise(levels.size(), 64, random);
        case Distortion::Holes:
            break;
    }
    return levels.clone();
}

}  // namespace

const OptionTable<DistortionOptions>& distortion_option_table() {
    static const OptionTable<DistortionOptions> table{
        option(&DistortionOptions::kind, "kind", "Kind", "The fault to add. Flicker shows only in a sequence.",
               {.choices = {"noise", "blur", "downsampling", "jpeg", "jpeg2000", "transmission", "edge-shift",
                            "fattening", "holes", "flicker"}}),
        option(&DistortionOptions::strength, "strength", "Strength", "From no change to severe damage.",
               {.step = 0.01}),
        option(&DistortionOptions::seed, "seed", "Seed", "The same seed gives the same random damage.",
               {.max = 1'000'000, .slider_max = 100}),
    };
    return table;
}

DepthMap distorted(const DepthMap& depth, const DistortionOptions& options, int64_t frame_number,
                   const Context& context) {
    distortion_option_table().validate(options);
    if (options.strength == 0) return depth;
    cv::RNG random = generator(options.seed, frame_number);
    if (options.kind == Distortion::Holes) return with_holes(depth, 0.4 * options.strength, random);
    const Levels levels(depth);
    const cv::Mat1f whole = bridged_levels(levels, depth.valid);
    context.throw_if_stopped();
    DepthMap result = levels.to_map(damaged(whole, depth.encoding, options, random, context));
    if (!depth.encoding.is_integer()) return result;

    // What is shown and scored is what a file would hold.
    const bool top_is_missing = depth.encoding.kind == DepthKind::Depth && depth.encoding.bits == 16;
    const auto highest = static_cast<float>(depth.encoding.full_scale() - (top_is_missing ? 1 : 0));
    const float lowest = depth.encoding.invalid == 0 || !depth.encoding.near_is_large() ? 1 : 0;
    for (int y = 0; y < result.stored.rows; ++y) {
        for (int x = 0; x < result.stored.cols; ++x) {
            const float number = std::clamp(std::rint(result.stored(y, x)), lowest, highest);
            result.stored(y, x) = depth.valid(y, x) && depth.encoding.invalid != number ? number : depth.stored(y, x);
        }
    }
    return result;
}

}  // namespace depthlens
