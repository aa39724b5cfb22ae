#include "core/methods/noise/sbnr.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "core/base/in_bands.h"
#include "core/methods/noise/noise_level.h"

namespace depthlens {
namespace {

/// The noise of the sequences for which the thesis chose its thresholds (table 6).
constexpr double thesis_sigma = 2.25;

/// y[n] = gain (x[n] + x[n - 1]) + feedback y[n - 1], by the bilinear transform.
struct Butterworth {
    explicit Butterworth(double cutoff) {
        const double k = std::tan(CV_PI * cutoff);
        gain = static_cast<float>(k / (1 + k));
        feedback = 1 - 2 * gain;
    }

    float gain, feedback;
};

cv::Mat largest_channel(const cv::Mat& colours) {
    cv::Mat channels[3];
    cv::split(colours, channels);
    cv::max(channels[0], channels[1], channels[0]);
    cv::max(channels[0], channels[2], channels[0]);
    return channels[0];
}

/// Stage 2. A moving pixel passes unchanged, and its filter starts afresh.
cv::Mat3f low_passed(std::span<const SbnrFrame> frames, Butterworth filter) {
    cv::Mat3f filtered;
    frames.front().picture.convertTo(filtered, CV_32F);
    for (size_t n = 1; n < frames.size(); ++n) {
        for (int y = 0; y < filtered.rows; ++y) {
            const cv::Vec3b *now = frames[n].picture[y], *before = frames[n - 1].picture[y];
            const uchar* moving = frames[n].moving[y];
            cv::Vec3f* state = filtered[y];
            for (int x = 0; x < filtered.cols; ++x) {
                const cv::Vec3f value = now[x];
                state[x] =
                    moving[x] ? value : (value + cv::Vec3f(before[x])) * filter.gain + state[x] * filter.feedback;
            }
        }
    }
    return filtered;
}

constexpr int lag_window = 5;

/// Stage 3: how near each pixel is to a switch from still to moving, from 0 to 1.
cv::Mat1f closeness_to_switch(const cv::Mat3f& filtered, const SbnrFrame& frame, std::span<const SbnrFrame> later) {
    // A slow change, which the filter lags behind (segment III of figure 54). Noise gives the lag a sigma of 0.16.
    constexpr double harmless_lag = 0.6, full_lag = 1.2;  // in sigmas of the noise
    cv::Mat3f lag;
    cv::subtract(filtered, frame.picture, lag, cv::noArray(), CV_32F);
    cv::blur(lag, lag, {lag_window, lag_window});
    cv::Mat1f weight;
    largest_channel(cv::abs(lag))
        .convertTo(weight, CV_32F, 1 / (frame.sigma * (full_lag - harmless_lag)),
                   -harmless_lag / (full_lag - harmless_lag));
    cv::max(weight, 0, weight);
    cv::min(weight, 1, weight);

    // A sudden one, which the next frames show.
    double share = 1;
    for (const SbnrFrame& next : later) {
        share -= 1.0 / (sbnr_foresight + 1);
        weight.setTo(share, next.moving & (weight < share));
    }
    return weight;
}

}  // namespace

int sbnr_history(const SbnrOptions& options) {
    const double feedback = std::max(Butterworth(options.cutoff).feedback, 1e-3F);
    return cvCeil(std::log(0.02) / std::log(feedback));
}

SbnrFrame detect_motion(std::span<const TexturePtr> frames, const SbnrOptions& options) {
    const Texture& picture = *frames.back();
    const std::span<const TexturePtr> earlier = frames.first(frames.size() - 1);
    const double sigma =
        options.sigma > 0 ? options.sigma : noise_level(picture, earlier.empty() ? picture : *earlier.back());
    const double scale = sigma / thesis_sigma;

    const auto moving_in = [&](cv::Range rows) -> cv::Mat1b {
        Texture largest = Texture::zeros(rows.size(), picture.cols), difference;
        for (const TexturePtr& other : earlier) {
            cv::absdiff(picture.rowRange(rows), other->rowRange(rows), difference);
            largest = cv::max(largest, difference);
        }
        const cv::Mat1b change = largest_channel(largest);

        // The two cues of figure 52: maximal and distributed motion.
        const cv::Size window(options.window, options.window);
        cv::Mat peak, count;
        cv::dilate(change, peak, cv::Mat1b::ones(window));
        cv::boxFilter((change > options.change_threshold * scale) / 255, count, CV_16U, window, {-1, -1}, false);
        return (peak > options.peak_threshold * scale) | (count > options.count_threshold);
    };
    return {picture, in_bands<uchar>(picture.size(), options.window / 2, {}, moving_in), sigma};
}

Texture filter_still_pixels(std::span<const SbnrFrame> frames, int now, const SbnrOptions& options,
                            const Context& context) {
    return in_bands<cv::Vec3b>(frames[now].picture.size(), lag_window / 2, context, [&](cv::Range rows) {
        std::vector<SbnrFrame> cut;
        for (const SbnrFrame& frame : frames)
            cut.push_back({frame.picture.rowRange(rows), frame.moving.rowRange(rows), frame.sigma});
        const std::span<const SbnrFrame> bands = cut;
        const cv::Mat3f filtered = low_passed(bands.first(now + 1), Butterworth(options.cutoff));
        const cv::Mat1f weight = options.removes_artifacts
                                     ? closeness_to_switch(filtered, bands[now], bands.subspan(now + 1))
                                     : cv::Mat1f(filtered.size(), 0.F);
        return blended_back(filtered, bands[now].picture, weight);
    });
}

}  // namespace depthlens
