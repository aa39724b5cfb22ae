#include "core/methods/opinions/frame_consensus.h"

#include <opencv2/imgproc.hpp>

#include <array>

#include "core/base/parallel.h"
#include "core/data/tolerance.h"

namespace depthlens {
namespace {

/// One of the values. Of two middle ones it is that nearer to the first value, which is the frame's own if it has one.
float median_of(std::span<float> values) {
    const float first = values[0];
    std::ranges::sort(values);
    const float lower = values[(values.size() - 1) / 2], upper = values[values.size() / 2];
    return std::abs(lower - first) <= std::abs(upper - first) ? lower : upper;
}

}  // namespace

FrameConsensus consensus_of(const DepthMap& own, std::span<const WarpedFrame> others, const Context& context) {
    CV_Assert(others.size() <= most_warped_frames);
    const cv::Size size = own.size();
    const cv::Mat1f values = own.inverse_depth();
    const auto each_pixel = [&](const Context& part, const auto& work) {
        parallel_blocks(size.height, 16, part, [&](int begin, int end) {
            std::array<float, most_warped_frames + 1> all{};
            for (cv::Point pixel(0, begin); pixel.y < end; ++pixel.y) {
                for (pixel.x = 0; pixel.x < size.width; ++pixel.x) {
                    size_t count = 0;
                    if (own.valid(pixel)) all[count++] = values(pixel);
                    for (const WarpedFrame& other : others) {
                        if (!std::isnan(other.inverse_depth(pixel))) all[count++] = other.inverse_depth(pixel);
                    }
                    if (count > 0) work(pixel, std::span(all).first(count));
                }
            }
        });
    };
    const auto zeros = [&] { return cv::Mat1f(size, 0.F); };

    const Tolerance tolerance(own);
    cv::Mat1f median = zeros(), spread = zeros(), counts = zeros();
    each_pixel(context.part(0, 0.6), [&](cv::Point pixel, std::span<float> measured) {
        const float middle = median(pixel) = median_of(measured), unit = tolerance.at(middle);
        counts(pixel) = static_cast<float>(measured.size());
        for (const float value : measured) spread(pixel) += std::min(1.F, std::abs(value - middle) / unit);
        spread(pixel) /= std::max(1.F, counts(pixel) - 1);
    });

    // The sensor's noise differs from place to place, and decides what counts as agreeing.
    const cv::Mat1f noise = box_mean(spread, 15), units = cv::max(tolerance.at(median), 1e-20);
    const cv::Mat1f band = cv::min(cv::max(3.5 * noise, 0.3), 1.5).mul(units);
    cv::Mat1f mean = zeros(), agreeing = zeros(), backing = zeros();
    each_pixel(context.part(0.6, 1), [&](cv::Point pixel, std::span<float> measured) {
        float sum = 0;
        for (const float value : measured) {
            backing(pixel) += std::abs(value - values(pixel)) <= band(pixel) ? 1.F : 0.F;
            if (std::abs(value - median(pixel)) > band(pixel)) continue;
            sum += value - median(pixel);
            ++agreeing(pixel);
        }
        mean(pixel) = median(pixel) + sum / agreeing(pixel);
    });

    const cv::Mat1b agreed = (agreeing >= 2) & (2 * agreeing >= counts);
    const cv::Mat1b includes_own = agreed & own.valid & (cv::abs(values - median) <= band);
    const cv::Mat1b outvoted = agreed & own.valid & ~includes_own;
    const cv::Mat1f error = cv::Mat1f((values - mean) / units).setTo(0, ~own.valid), all = cv::max(counts, 1);
    return {{own.with_inverse_depth(mean, agreed),
             {signed_plane(error, 16), root_plane(cv::abs(error), 8),
              root_plane(box_mean<cv::Mat1f>(cv::min(cv::abs(error), 2), 5), 2), root_plane(counts, 17),
              root_plane(agreeing, 17), root_plane(backing, 17), root_plane(agreeing / all, 1),
              root_plane(backing / all, 1), root_plane(box_mean(counts, 9) / static_cast<double>(others.size() + 1), 1),
              root_plane(spread, 1), root_plane(noise, 1), root_plane(box_mean(spread, 101), 1), agreed,
              box_mean(agreed, 9), box_mean(outvoted, 3), box_mean(outvoted, 9), box_mean(outvoted, 31),
              root_plane(box_mean(cv::Mat1f(outvoted), 121), 255), box_mean(own.valid, 5)}},
            includes_own};
}

}  // namespace depthlens
