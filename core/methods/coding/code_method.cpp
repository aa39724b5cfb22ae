#include "core/methods/coding/methods.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/base/stage_cache.h"
#include "core/base/text.h"
#include "core/methods/coding/depth_round_trip.h"
#include "core/methods/synthesis/synthesis.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

/// The group of frames that holds the input's. A damaged frame, or one of another size, splits it.
struct CodedStretch {
    int first = 0, count = 0;
    DepthRoundTrip trip;
};

CodedStretch code_around(const MethodInput& input, const DepthCodingOptions& options, const Context& context) {
    const int length = options.group_length(), place = input.index % length;
    const auto pick = [&](const FrameDepth& other) {
        return other.depth && other.depth->size() == input.depth->size() ? other.depth : nullptr;
    };
    const auto [maps, earlier] = among(input.neighbour, input.depth, place, length - 1 - place, pick);
    const int first = input.index - earlier;
    return {first, static_cast<int>(maps.size()), DepthRoundTrip(maps, *input.steady_sample(), options, context)};
}

std::shared_ptr<const CodedStretch> coded_once(const MethodInput& input, DepthCodingOptions options,
                                               const Context& context) {
    // What follows the codec does not change its stream.
    options.filter = {};
    options.position = options.radius = 0;
    StageCache::Key key{"coded depth", {input.depth}, depth_coding_option_table().values(options).numbers()};

    const auto compute = [&] { return std::make_shared<CodedStretch>(code_around(input, options, context)); };
    if (options.group_length() > 1 && input.provenance.source) {
        StageCache::Key of_group{"coded group", {input.provenance.source}, key.options};
        of_group.options.push_back(static_cast<int>(input.index / options.period));
        of_group.options.insert(of_group.options.end(), input.provenance.settings.begin(),
                                input.provenance.settings.end());
        auto group = input.cache.get<CodedStretch>(of_group, compute);
        if (input.index >= group->first && input.index < group->first + group->count) return group;
    }
    return input.cache.get<CodedStretch>(key, compute);
}

void add_virtual_view(const MethodInput& input, double position, MethodResult& result, const Context& context) {
    const SynthesisOptions options{.position = position, .second_view = SecondView::Ignored};
    const ViewRig rig(input.frame, *input.steady_sample(), options);
    const auto view_with = [&](const DepthMap& depth) {
        return std::make_shared<const Texture>(
            synthesize_frame(input.frame, depth, rig, options, {context.stop}).picture);
    };
    const TexturePtr uncoded =
        input.cache.get<Texture>({"uncoded view", {input.frame.first().texture, input.depth}, {position}},
                                 [&] { return view_with(*input.depth); });
    const TexturePtr coded = view_with(*result.content.depth);
    const cv::Mat1f error = luma_error(*coded, *uncoded);
    result.stages.push_back({"view", "Virtual view", {.picture = coded}});
    result.stages.push_back(
        {"view-error", "Damage to the view",
         LayerContent{.map = std::make_shared<ScalarMap>(ScalarMap{
                          .values = error, .unit = "levels", .range = ValueRange{0, 48}, .backdrop = coded})}});
    result.figures.push_back(
        {"view_psnr", "View PSNR, dB",
         "The virtual view from the decoded depth, against the one from the input. Higher is better.",
         psnr_of_error(error)});
    result.remarks.insert(result.remarks.end(), rig.remarks().begin(), rig.remarks().end());
}

MethodResult run_code(const MethodInput& input, const OptionValues& values, const Context& context) {
    const DepthCodingOptions options = read_depth_coding(values);
    const auto coded = coded_once(input, options, context.part(0, 0.8));
    const DepthRoundTrip& trip = coded->trip;
    const int place = input.index - coded->first;
    const auto depth = std::make_shared<DepthMap>(post_filtered(trip.decoded(place), options, context.part(0.8, 0.9)));
    const cv::Mat1f error = trip.error_of(*depth, *input.depth);
    MethodResult result{
        .content = LayerContent{.depth = depth},
        .stages = {{"coding-error", "Coding error",
                    LayerContent{.map = std::make_shared<ScalarMap>(
                                     ScalarMap{error, MapStyle::Signed, "levels", ValueRange{-12, 12}})}}},
        .figures = {{"bits", "Bits", "What this frame takes up in the stream; an intra frame has the headers too.",
                     trip.bits(place)},
                    {"bits_per_pixel", "Bits a pixel", "Lower is better.",
                     trip.bits(place) / static_cast<double>(error.total())},
                    {"depth_psnr", "Depth PSNR, dB",
                     "The decoded depth against the input, in 8-bit levels. Higher is better.", psnr_of_error(error)}}};
    result.by_product = [coded] {
        std::string bytes;
        for (const std::vector<uchar>& unit : coded->trip.stream()) bytes.append(unit.begin(), unit.end());
        return bytes;
    };
    result.continues_by_product = place > 0;
    if (input.frame.first().texture) add_virtual_view(input, options.position, result, context);
    for (Stage& stage : result.stages) stage.stands_alone = true;
    if (options.law != DepthLaw::Linear && !trip.is_nonlinear())
        result.remarks.push_back(fmt::format("The levels stay linear, as their mean is below {}.", least_mean_level));
    if (static_cast<size_t>(cv::countNonZero(input.depth->valid)) < error.total())
        result.remarks.emplace_back("A codec knows no holes, so they are bridged first. The PSNR leaves them out.");
    return result;
}

}  // namespace

Method code_method() {
    return {.id = "code",
            .title = "Coded depth",
            .help =
                "Sends the depth through a real video codec. Its steps ring and blur, which moves outlines in "
                "a virtual view.",
            .defaults = depth_coding_option_table().values(),
            .run = run_code,
            .group = MethodGroup::Code,
            .command = CommandInfo{"code", "Send depth through HEVC or H.264, and back.", "The decoded depth."},
            .by_product = ByProduct{.key = "save-stream",
                                    .label = "coded stream",
                                    .help = "Write the raw stream, which any player reads.",
                                    .filter = "HEVC (*.hevc);;H.264 (*.h264)",
                                    .joins_frames = true},
            .featured_stages = {"coding-error", "view", "view-error"}};
}

}  // namespace depthlens
