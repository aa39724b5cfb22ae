#include "core/methods/noise/analysis.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>
#include <optional>

#include "core/geometry/pixel_option.h"
#include "core/methods/noise/chi_square.h"

namespace depthlens {
namespace {

/// Sums over time. Even and odd frames are kept apart: noise that is taken against one mean is correlated through it.
struct TemporalSums {
    explicit TemporalSums(cv::Size size) : sums{cv::Mat1d(size, 0.0), cv::Mat1d(size, 0.0)}, squares(size, 0.0) {}

    void add(int index, const cv::Mat1b& luma) {
        cv::accumulate(luma, sums[index % 2]);
        cv::accumulateSquare(luma, squares);
        ++counts[index % 2];
    }

    int count() const { return counts[0] + counts[1]; }
    double sum(int y, int x) const { return sums[0](y, x) + sums[1](y, x); }

    /// Unbiased.
    cv::Mat1f variance() const {
        cv::Mat1f variance(squares.size());
        for (int y = 0; y < variance.rows; ++y) {
            for (int x = 0; x < variance.cols; ++x) {
                const double spread = squares(y, x) - sum(y, x) * sum(y, x) / count();
                variance(y, x) = static_cast<float>(std::max(spread, 0.0) / (count() - 1));
            }
        }
        return variance;
    }

    std::array<cv::Mat1d, 2> sums;
    std::array<int, 2> counts{};
    cv::Mat1d squares;
};

/// The thesis has its still regions marked beforehand. Here a pixel is left out if it varies far more than most, or is
/// clipped.
cv::Mat1b still_pixels(const TemporalSums& sums, const cv::Mat1f& variance, const cv::Mat1b& region, double limit) {
    if (limit == 0) return region;
    cv::Mat1b unclipped(region.size());
    cv::Mat1f local;
    cv::blur(variance, local, {5, 5});
    std::vector<float> values;
    values.reserve(local.total());
    for (int y = 0; y < local.rows; ++y) {
        for (int x = 0; x < local.cols; ++x) {
            const double mean = sums.sum(y, x) / sums.count();
            unclipped(y, x) = mean > 0.5 && mean < 254.5 ? region(y, x) : 0;
            if (unclipped(y, x)) values.push_back(local(y, x));
        }
    }
    if (values.empty()) return region;
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    constexpr double rounding_variance = 1.0 / 12;
    return unclipped & (local <= std::pow(std::max(limit, 1.0), 2) * std::max<double>(*middle, rounding_variance));
}

/// The noise (37) in 256 bins (38), each a sixteenth of `unit` grey levels wide.
class Histogram {
public:
    Histogram(int frames, int unit) : frames_(frames), unit_(unit), phases_(frames) {}

    void add(const cv::Mat1b& luma, const TemporalSums& sums, const cv::Mat1b& used) {
        for (int y = 0; y < luma.rows; ++y) {
            for (int x = 0; x < luma.cols; ++x) {
                if (!used(y, x)) continue;
                const int multiple = frames_ * luma(y, x) - cvRound(sums.sum(y, x)), bin = bin_of(multiple);
                ++phases_[phase_of(multiple)];
                if (bin >= 0 && bin < bins) ++observed_[bin];
                ++total_;
            }
        }
    }

    /// The noise of N frames is a multiple of 1/N, and all of a pixel's values share one fraction. The models are
    /// sampled at the same values, or the comb that this makes would fail the test.
    void describe(NoiseAnalysis& analysis) const {
        const double sigma = analysis.sigma * std::sqrt((frames_ - 1.0) / frames_), spread = sigma / std::sqrt(2.0);
        if (!(sigma > 0)) return;
        std::array<double, bins> gaussian{}, laplace{}, weights{}, moments{};
        for (int multiple = -8 * unit_ * frames_; multiple < 8 * unit_ * frames_; ++multiple) {
            const int bin = bin_of(multiple);
            const double value = 1.0 * multiple / frames_, weight = phases_[phase_of(multiple)];
            gaussian[bin] += weight * std::exp(-value * value / (2 * sigma * sigma)) / (sigma * std::sqrt(2 * CV_PI));
            laplace[bin] += weight * std::exp(-std::abs(value) / spread) / (2 * spread);
            weights[bin] += weight;
            moments[bin] += weight * value;
        }
        analysis.gaussian_ratio = fit_ratio(observed_, gaussian, total_);
        analysis.laplace_ratio = fit_ratio(observed_, laplace, total_);
        for (int bin = 0; bin < bins; ++bin) {
            if (weights[bin] == 0) continue;
            const double value = moments[bin] / weights[bin], per_sample = 1 / weights[bin];
            analysis.histogram.measured.emplace_back(value, observed_[bin] * per_sample);
            analysis.histogram.gaussian.emplace_back(value, gaussian[bin] * per_sample);
            analysis.histogram.laplace.emplace_back(value, laplace[bin] * per_sample);
        }
    }

private:
    static constexpr int bins = 256;

    int phase_of(int multiple) const { return (multiple % frames_ + frames_) % frames_; }
    int bin_of(int multiple) const { return cvFloor(16.0 * multiple / (1.0 * frames_ * unit_)) + bins / 2; }

    int frames_, unit_;
    std::vector<double> phases_;  ///< how many samples have each fraction
    std::array<double, bins> observed_{};
    double total_ = 0;
};

struct Dependence {
    double correlation, ratio;
};

/// The bins of the test of independence, along one side of its table.
struct JointBins {
    int unit = 1;   ///< grey levels in a bin
    int reach = 8;  ///< bins each side of the middle one
    bool pools_tails = false;

    int count() const { return 2 * reach + 1; }

    std::optional<int> of(float noise) const {
        const int bin = cvRound(noise / static_cast<float>(unit));
        if (std::abs(bin) > reach && !pools_tails) return std::nullopt;
        return std::clamp(bin, -reach, reach) + reach;
    }
};

/// (39) and (48).
Dependence dependence_of(const cv::Mat1f& a, const cv::Mat1f& b, const cv::Mat1b& used, JointBins bins) {
    cv::Scalar mean_a, sigma_a, mean_b, sigma_b;
    cv::meanStdDev(a, mean_a, sigma_a, used);
    cv::meanStdDev(b, mean_b, sigma_b, used);
    const double covariance = cv::mean(a.mul(b), used)[0] - mean_a[0] * mean_b[0], spread = sigma_a[0] * sigma_b[0];

    cv::Mat1d counts(bins.count(), bins.count(), 0.0);
    for (int y = 0; y < a.rows; ++y) {
        for (int x = 0; x < a.cols; ++x) {
            const std::optional<int> row = bins.of(a(y, x)), column = bins.of(b(y, x));
            if (used(y, x) && row && column) ++counts(*row, *column);
        }
    }
    return {spread > 0 ? covariance / spread : NAN, independence_ratio(counts)};
}

double mean_of_finite(const std::vector<cv::Point2d>& points) {
    double sum = 0, count = 0;
    for (const cv::Point2d& point : points) {
        if (!std::isfinite(point.y)) continue;
        sum += point.y;
        ++count;
    }
    return count > 0 ? sum / count : NAN;
}

}  // namespace

const OptionTable<NoiseOptions>& noise_option_table() {
    static const OptionTable<NoiseOptions> table{
        option(&NoiseOptions::length, "length", "Length", "How many frames are analysed, from the first; 0 for all.",
               {.min = 0, .max = 10000, .unit = "frames", .slider_max = 128}),
        option(&NoiseOptions::still_limit, "still", "Still",
               "Where sigma is over this many times the median, something moves, and is left out. 0 keeps every pixel.",
               {.min = 0, .max = 10, .step = 0.25}),
        {&NoiseOptions::left, pixel_option("left", "Left", "The first column of the region.")},
        {&NoiseOptions::top, pixel_option("top", "Top", "The first row of the region.")},
        {&NoiseOptions::width, pixel_option("width", "Width", "The region's width; 0 for all.")},
        {&NoiseOptions::height, pixel_option("height", "Height", "The region's height; 0 for all.")},
        option(&NoiseOptions::bins, "bins", "Bins",
               "Of the test of independence. Ours follow sigma, so that none is nearly empty; the thesis has 17 by 17, "
               "for the levels from -8 to 8.",
               {.choices = {"fitted", "thesis"}, .advanced = true}),
    };
    return table;
}

NoiseAnalysis analyse_noise(const LumaSource& luma, int count, const cv::Mat1b& region, const NoiseOptions& options,
                            const Context& context) {
    // The first pass: the mean (36), and each pixel's sigma.
    TemporalSums sums(region.size());
    for (int i = 0; i < count; ++i) {
        context.report(0.5 * i / count);
        if (const cv::Mat1b frame = luma(i); !frame.empty()) sums.add(i, frame);
    }
    NoiseAnalysis analysis{.frames = sums.count()};
    if (analysis.frames < 2) return analysis;
    const cv::Mat1f variance = sums.variance();
    cv::sqrt(variance, analysis.sigmas);
    analysis.used = still_pixels(sums, variance, region, options.still_limit);
    analysis.sigma = std::sqrt(cv::mean(variance, analysis.used)[0]);

    // The second: the noise itself. The thesis's range of 8 levels each way widens to hold three sigmas.
    const int unit = std::max(cvCeil(3 * analysis.sigma / 8), 1);
    const JointBins bins = options.bins == NoiseBins::Thesis
                               ? JointBins()
                               : JointBins{unit, std::max(cvRound(2 * analysis.sigma / unit), 1), true};
    const bool has_pairs = std::min(sums.counts[0], sums.counts[1]) >= 2;
    Histogram histogram(analysis.frames, unit);
    std::vector<cv::Point2d> ratios;
    analysis.luma_shares.resize(256);
    const double share = 1.0 / analysis.frames / std::max(cv::countNonZero(region), 1);
    cv::Mat1f before;
    for (int i = 0; i < count; ++i) {
        context.report(0.5 + 0.5 * i / count);
        const cv::Mat1b frame = luma(i);
        if (frame.empty()) {
            before.release();
            continue;
        }
        histogram.add(frame, sums, analysis.used);
        for (int y = 0; y < frame.rows; ++y) {
            for (int x = 0; x < frame.cols; ++x) analysis.luma_shares[frame(y, x)] += region(y, x) ? share : 0;
        }
        if (!has_pairs) continue;
        cv::Mat1f noise;
        cv::addWeighted(frame, 1, sums.sums[i % 2], -1.0 / sums.counts[i % 2], 0, noise, CV_32F);
        if (!before.empty()) {
            const Dependence found = dependence_of(before, noise, analysis.used, bins);
            analysis.correlations.emplace_back(i, found.correlation);
            ratios.emplace_back(i, found.ratio);
        }
        before = noise;
    }
    histogram.describe(analysis);
    analysis.correlation = mean_of_finite(analysis.correlations);
    analysis.independence_ratio = mean_of_finite(ratios);
    return analysis;
}

}  // namespace depthlens
