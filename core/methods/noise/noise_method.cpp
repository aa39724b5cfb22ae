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

FramePtr frame_at(const MethodInput& input, int offset) {
    if (offset == 0) return std::make_shared<Frame>(input.frame);
    const std::optional<FrameDepth> other = input.neighbour(offset);
    return other && other->frame->first().texture ? other->frame : nullptr;
}

FramePtr end_frame(const MethodInput& input, int offset) {
    FramePtr frame = frame_at(input, offset);
    if (!frame) throw InputError("the sequence changed while it was being read; open it again");
    return frame;
}

/// How many frames away the sequence ends, found by bisection. Only a long run of damaged frames looks like an end.
int distance_to_end(const MethodInput& input, int direction, const Context& context) {
    constexpr int longest_gap = 16;
    const auto goes_on_from = [&](int distance) {
        for (int i = 0; i < longest_gap; ++i) {
            context.throw_if_stopped();
            if (frame_at(input, direction * (distance + i))) return true;
        }
        return false;
    };
    int inside = 0, outside = 1;
    for (; goes_on_from(outside); outside *= 2) inside = outside;
    while (outside - inside > 1) {
        const int middle = (inside + outside) / 2;
        (goes_on_from(middle) ? inside : outside) = middle;
    }
    return inside;
}

double fingerprint(const Texture& picture) {
    const Texture packed = picture.isContinuous() ? picture : picture.clone();
    return static_cast<double>(std::hash<std::string_view>()({packed.ptr<char>(), 3 * packed.total()}) >> 12U);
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
    result.stages.push_back({"joint",
                             "Joint luma of the views",
                             {.map = std::make_shared<ScalarMap>(ScalarMap{.values = shown, .unit = "log10 pixels"})}});
    result.figures.push_back({"view_bias", "View bias",
                              "How much brighter the second view shows the same points, in grey levels.",
                              agreement.bias});
    result.remarks.insert(result.remarks.end(), agreement.remarks.begin(), agreement.remarks.end());
}

MethodResult analyse(const MethodInput& input, const Frame& first, int start, int count, const NoiseOptions& options,
                     const Context& context) {
    const cv::Mat1b region = region_of(first, options);
    const auto luma = [&](int index) {
        const FramePtr frame = frame_at(input, start + index);
        return frame && frame->first().texture->size() == region.size() ? luma_of(*frame->first().texture)
                                                                        : cv::Mat1b();
    };
    NoiseAnalysis analysis = analyse_noise(luma, count, region, options.still_limit, context.part(0, 0.95));
    if (analysis.frames < 2)
        throw InputError("noise is measured over time, so it needs a sequence of at least two frames");
    analysis.sigmas.setTo(NAN, region == 0);
    const ScalarMap sigmas{
        .values = analysis.sigmas, .unit = "levels", .range = ValueRange{0, std::max(2.5 * analysis.sigma, 1.0)}};
    MethodResult result{.content = {.map = std::make_shared<ScalarMap>(sigmas)},
                        .stages = {{"still", "Still pixels", {.map = ScalarMap::from_mask(analysis.used)}}},
                        .figures = figures_of(analysis, region),
                        .charts = charts_of(analysis)};
    if (analysis.frames < 4)
        result.remarks.emplace_back("The correlation and the test of independence need four frames.");
    if (analysis.correlation > 0.3)
        result.remarks.emplace_back(
            "Successive frames vary together: the scene or the light changes, or the video is compressed. Choose a "
            "still region.");
    if (const auto agreement = view_agreement(first, region, context.part(0.95, 1))) add_agreement(*agreement, result);
    return result;
}

/// The frames to analyse, counted from some frame.
struct Span {
    int start = 0, count = 0;
    StageCache::Key key;  ///< of their analysis
};

/// The sequence is known by its ends' pixels, because its frames come and go.
Span find_span(const MethodInput& input, const OptionValues& values, const Context& context) {
    const NoiseOptions options = noise_option_table().read(values);
    const int start = -distance_to_end(input, -1, context), end = distance_to_end(input, 1, context);
    const FramePtr first = end_frame(input, start), last = end_frame(input, end);
    const int whole = end - start + 1;
    Span span{start,
              options.length > 0 ? std::min(options.length, whole) : whole,
              {"noise of a sequence", {}, values.numbers()}};
    span.key.options.insert(span.key.options.end(),
                            {fingerprint(*first->first().texture), fingerprint(*last->first().texture),
                             1.0 * span.count, first->view(1).texture ? fingerprint(*first->view(1).texture) : 0,
                             first->view(1).position, first->truth() ? cv::sum(first->truth()->inverse_depth())[0] : 0,
                             first->first().depth ? cv::sum(first->first().depth->inverse_depth())[0] : 0,
                             cv::moments(region_of(*first, options), true).m11});
    return span;
}

/// In playback the frame before knows the span already, which saves the search for the sequence's ends.
std::shared_ptr<const Span> span_of(const MethodInput& input, const OptionValues& values, const Context& context) {
    const auto key_of = [&](const Frame& frame) {
        return StageCache::Key{"noise span", {frame.first().texture}, values.numbers()};
    };
    return input.cache.get<Span>(key_of(input.frame), [&] {
        const FramePtr before = frame_at(input, -1);
        const auto known = before ? input.cache.get<Span>(key_of(*before), [] { return nullptr; }) : nullptr;
        return std::make_shared<Span>(known ? Span{known->start - 1, known->count, known->key}
                                            : find_span(input, values, context));
    });
}

MethodResult run(const MethodInput& input, const OptionValues& values, const Context& context) {
    const auto span = span_of(input, values, context);
    return *input.cache.get<MethodResult>(span->key, [&] {
        return std::make_shared<MethodResult>(analyse(input, *end_frame(input, span->start), span->start, span->count,
                                                      noise_option_table().read(values), context));
    });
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
