#include "core/methods/noise/methods.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/base/stage_cache.h"
#include "core/methods/noise/analysis.h"
#include "core/methods/noise/view_agreement.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

/// Null for a frame that is damaged, or has no colour.
FramePtr frame_at(const MethodInput& input, int index) {
    if (index == input.index) return std::make_shared<Frame>(input.frame);
    const std::optional<FrameDepth> other = input.neighbour(index - input.index);
    return other && other->frame->first().texture ? other->frame : nullptr;
}

cv::Mat1b region_of(const Frame& frame, const NoiseOptions& options) {
    const cv::Size size = frame.first().texture->size();
    const cv::Rect box(options.left, options.top, options.width > 0 ? options.width : size.width,
                       options.height > 0 ? options.height : size.height);
    cv::Mat1b region = cv::Mat1b::zeros(size);
    region(box & cv::Rect({}, size)).setTo(255);
    if (frame.region().size() == size) region.setTo(0, frame.region() == 0);
    if (cv::countNonZero(region) == 0)
        throw InputError(fmt::format("the region holds no pixel of the {}x{} picture; check --left, --top and --region",
                                     size.width, size.height));
    return region;
}

std::vector<Figure> figures_of(const NoiseAnalysis& analysis, const cv::Mat1b& region) {
    return {{"sigma", "Sigma", "The standard deviation of the luma's noise, in grey levels.", analysis.sigma},
            {"correlation", "Correlation", "Of the noise in successive frames. Sensor noise gives about 0.",
             analysis.correlation},
            {"chi2_independence", "Independence",
             "Chi-square over its 5 % limit. Below 1, successive frames' noise passes as independent.",
             analysis.independence_ratio},
            {"chi2_gaussian", "Gaussian fit", "Chi-square over its 5 % limit. Below 1, the noise passes as Gaussian.",
             analysis.gaussian_ratio},
            {"chi2_laplace", "Laplace fit", "Chi-square over its 5 % limit. Below 1, the noise passes as Laplacian.",
             analysis.laplace_ratio},
            {"still", "Still, %", "The share of the region on which the noise is measured.",
             100.0 * cv::countNonZero(analysis.used) / cv::countNonZero(region)},
            {"analysed_frames", "Frames", "How many frames were analysed.", static_cast<double>(analysis.frames)}};
}

std::vector<Chart> charts_of(const NoiseAnalysis& analysis) {
    Curve luma{"Measured", {}, Curve::Style::Steps};
    for (int level = 0; level < std::ssize(analysis.luma_shares); ++level)
        luma.points.emplace_back(level, 100 * analysis.luma_shares[level]);
    const NoiseHistogram& histogram = analysis.histogram;
    return {{"Noise, grey levels",
             "Density",
             {{"Measured", histogram.measured}, {"Gaussian", histogram.gaussian}, {"Laplace", histogram.laplace}},
             "Distribution of the noise",
             true},
            {"Frame",
             "Correlation",
             {{"With the frame before", analysis.correlations, Curve::Style::LineWithDots}},
             "Correlation between frames"},
            {"Luma", "Pixels, %", {luma}, "Distribution of the luma"}};
}

void add_agreement(const ViewAgreement& agreement, MethodResult& result) {
    cv::Mat1f shown;
    cv::log(agreement.counts + 1, shown);
    cv::flip(shown / std::log(10.0), shown, 0);
    result.stages.push_back(
        {"joint", "Joint luma of the views",
         LayerContent{.map = std::make_shared<ScalarMap>(ScalarMap{.values = shown, .unit = "log10 pixels"})}});
    result.figures.push_back({"view_bias", "View bias",
                              "How much brighter the second view shows the same points, in grey levels.",
                              agreement.bias});
    result.remarks.insert(result.remarks.end(), agreement.remarks.begin(), agreement.remarks.end());
}

MethodResult analyse(const MethodInput& input, const NoiseOptions& options, const Context& context) {
    int start = 0;
    FramePtr first;
    for (; !(first = frame_at(input, start)); ++start) context.throw_if_stopped();  // the input's own frame ends it
    const int rest = input.frame_count - start, count = options.length > 0 ? std::min(options.length, rest) : rest;
    const cv::Mat1b region = region_of(*first, options);
    const auto luma = [&](int index) {
        const FramePtr frame = frame_at(input, start + index);
        return frame && frame->first().texture->size() == region.size() ? luma_of(*frame->first().texture)
                                                                        : cv::Mat1b();
    };
    NoiseAnalysis analysis = analyse_noise(luma, count, region, options, context.part(0, 0.95));
    if (analysis.frames < 2)
        throw InputError("noise is measured over time, so it needs a sequence of at least two frames");
    analysis.sigmas.setTo(NAN, region == 0);
    const ScalarMap sigmas{
        .values = analysis.sigmas, .unit = "levels", .range = ValueRange{0, std::max(2.5 * analysis.sigma, 1.0)}};
    MethodResult result{.content = LayerContent{.map = std::make_shared<ScalarMap>(sigmas)},
                        .stages = {{"still", "Still pixels", LayerContent{.map = ScalarMap::from_mask(analysis.used)}}},
                        .figures = figures_of(analysis, region),
                        .charts = charts_of(analysis)};
    if (analysis.frames < 4)
        result.remarks.emplace_back("The correlation and the test of independence need four frames.");
    if (analysis.correlation > 0.3)
        result.remarks.emplace_back(
            "Successive frames vary together: the scene or the light changes, or the video is compressed. Choose a "
            "still region.");
    if (const auto agreement = view_agreement(*first, region, context.part(0.95, 1))) add_agreement(*agreement, result);
    return result;
}

/// One analysis serves every frame of a source that has this size. A reload makes a new source.
MethodResult run(const MethodInput& input, const OptionValues& values, const Context& context) {
    const NoiseOptions options = noise_option_table().read(values);
    if (!input.provenance.source) return analyse(input, options, context);
    StageCache::Key key{"noise of a sequence", {input.provenance.source}, values.numbers()};
    key.options.insert(key.options.end(), {1.0 * input.frame.size().width, 1.0 * input.frame.size().height});
    return *input.cache.get<MethodResult>(
        key, [&] { return std::make_shared<MethodResult>(analyse(input, options, context)); });
}

}  // namespace

Method noise_method() {
    return {.id = "noise",
            .title = "Noise analysis",
            .help =
                "Measures the camera's noise over a still sequence or region, and tests whether it is Gaussian and "
                "independent from frame to frame.",
            .needs_texture = true,
            .defaults = noise_option_table().values(),
            .run = run,
            .group = MethodGroup::Noise,
            .needs_depth = false,
            .command =
                CommandInfo{"noise", "Measure and test the noise of a colour sequence.",
                            "The map of each pixel's sigma. Give a pattern such as sigma_%d.pfm; one file is written."},
            .sampled_frames = 1,
            .features_charts = true};
}

}  // namespace depthlens
