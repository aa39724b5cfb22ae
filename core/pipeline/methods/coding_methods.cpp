#include "core/pipeline/methods/coding_methods.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/coding/depth_round_trip.h"
#include "core/model/error.h"
#include "core/model/text.h"
#include "core/pipeline/multiview_coding.h"
#include "core/pipeline/stage_cache.h"
#include "core/quality/view_fidelity.h"
#include "core/render/synthesis/synthesis.h"

namespace depthlens {
namespace {

/// The group of frames that holds the input's. A damaged frame, or one of another size, splits it.
struct CodedStretch {
    int first = 0, count = 0;
    DepthRoundTrip trip;
};

CodedStretch code_around(const MethodInput& input, const DepthCodingOptions& options, const Context& context) {
    const int length = options.group_length(), place = input.index % length;
    std::vector<DepthPtr> maps{input.depth};
    const auto extend = [&](int direction, int reach) {
        for (int distance = 1; distance <= reach; ++distance) {
            const std::optional<Moment> moment = input.neighbour(direction * distance);
            if (!moment || !moment->depth || moment->depth->size() != input.depth->size()) return;
            maps.push_back(moment->depth);
        }
    };
    extend(-1, place);
    std::reverse(maps.begin(), maps.end());
    const int first = input.index + 1 - static_cast<int>(maps.size());
    extend(1, length - 1 - place);
    return {first, static_cast<int>(maps.size()), DepthRoundTrip(maps, *input.steady_sample(), options, context)};
}

std::shared_ptr<const CodedStretch> coded_once(const MethodInput& input, DepthCodingOptions options,
                                               const Context& context) {
    // What follows the codec does not change its stream.
    options.filter = {};
    options.position = options.radius = 0;
    StageCache::Key key{"coded depth", {input.depth}, depth_coding_option_table().values(options).values()};
    key.options.insert(key.options.end(), options.deviations.begin(), options.deviations.end());
    const auto compute = [&] { return std::make_shared<CodedStretch>(code_around(input, options, context)); };
    if (options.group_length() > 1 && input.lineage.source) {
        StageCache::Key of_group{"coded group", {input.lineage.source}, key.options};
        of_group.options.push_back(static_cast<int>(input.index / options.period));
        of_group.options.insert(of_group.options.end(), input.lineage.settings.begin(), input.lineage.settings.end());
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
    const TexturePtr uncoded = input.cache.get<Texture>(
        {"uncoded view", {input.frame.view.texture, input.depth}, {position}}, [&] { return view_with(*input.depth); });
    const TexturePtr coded = view_with(*result.content.depth);
    const cv::Mat1f error = luma_error(*coded, *uncoded);
    result.stages.push_back({"view", "Virtual view", {.picture = coded}});
    result.stages.push_back({"view-error",
                             "Damage to the view",
                             {.map = std::make_shared<ScalarMap>(ScalarMap{
                                  .values = error, .unit = "levels", .range = ValueRange{0, 48}, .backdrop = coded})}});
    result.figures.push_back(
        {"view_psnr", "View PSNR, dB",
         "The virtual view from the decoded depth, against the one from the input. Higher is better.",
         psnr_of_error(error)});
    result.remarks.insert(result.remarks.end(), rig.remarks().begin(), rig.remarks().end());
}

MethodResult run_code(const MethodInput& input, const OptionValues& values, const Context& context) {
    const DepthCodingOptions options = read_depth_coding(values, input.list);
    const auto coded = coded_once(input, options, context.part(0, 0.8));
    const DepthRoundTrip& trip = coded->trip;
    const int place = input.index - coded->first;
    const auto depth = std::make_shared<DepthMap>(post_filtered(trip.decoded(place), options, context.part(0.8, 0.9)));
    const cv::Mat1f error = trip.error_of(*depth, *input.depth);
    MethodResult result{
        .content = {.depth = depth},
        .stages = {{"coding-error",
                    "Coding error",
                    {.map = std::make_shared<ScalarMap>(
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
    if (input.frame.view.texture) add_virtual_view(input, options.position, result, context);
    for (Stage& stage : result.stages) stage.stands_alone = true;
    if (options.law != DepthLaw::Linear && !trip.is_nonlinear())
        result.remarks.push_back(fmt::format("The levels stay linear, as their mean is below {}.", least_mean_level));
    if (static_cast<size_t>(cv::countNonZero(input.depth->valid)) < error.total())
        result.remarks.emplace_back("A codec knows no holes, so they are bridged first. The PSNR leaves them out.");
    return result;
}

Chart bits_chart(const StreamSizes& sizes) {
    Chart chart{.x_title = "kbit",
                .title = fmt::format("The whole file: {:.1f} kbit", static_cast<double>(sizes.total) / 125)};
    size_t rest = sizes.total;
    const auto add = [&](const std::string& name, size_t bytes) {
        if (bytes > 0) chart.bars.push_back({name, static_cast<double>(bytes) / 125});
        rest -= bytes;
    };
    for (size_t i = 0; i < sizes.views.size(); ++i) {
        add(fmt::format("{} texture", coded_view_names[i]), sizes.views[i].texture);
        add(fmt::format("{} depth", coded_view_names[i]), sizes.views[i].depth);
    }
    add("Block maps, shade", sizes.block_maps);
    add("Noise model", sizes.noise);
    add("Headers", rest);
    return chart;
}

/// The picture with what was synthesized greyed out.
LayerContent sent_blocks(const CodingRecord::OfView& view) {
    const auto picture = std::make_shared<Texture>();
    cv::cvtColor(luma_of(*view.without_noise) / 4 + 24, *picture, cv::COLOR_GRAY2BGR);
    cv::Mat1b rim;
    cv::dilate(view.sent, rim, cv::Mat1b::ones(3, 3), {-1, -1}, std::max(1, view.sent.cols / 400));
    picture->setTo(cv::Scalar(60, 215, 255), rim);
    view.without_noise->copyTo(*picture, view.sent);
    return {.picture = picture};
}

MethodResult run_bitstream(const MethodInput& input, const OptionValues&, const Context&) {
    if (!input.frame.coding)
        throw InputError("this shows what a multiview file holds; open one, or make one with File > Export");
    const CodingRecord& record = *input.frame.coding;
    MethodResult result{.content = sent_blocks(record.views[1]),
                        .charts = {bits_chart(record.whole_file)},
                        .remarks = {"What is outlined was sent. What is grey is rendered from the base view."}};
    for (size_t i = 0; i < record.views.size(); ++i) {
        const CodingRecord::OfView& view = record.views[i];
        const std::string name(coded_view_names[i]), key = to_lower(name);
        result.figures.push_back({key + "_bits", name + " view, bits", "Of this frame's texture and depth.",
                                  8.0 * static_cast<double>(view.bytes.texture + view.bytes.depth)});
        if (i > 0)
            result.figures.push_back({key + "_sent", name + " view, % sent",
                                      "The share of its pixels that the file holds.", cv::mean(view.sent)[0] / 2.55});
    }
    if (record.views.size() > 2) result.stages.push_back({"third", "Third view", sent_blocks(record.views[2])});
    if (const CodingRecord::OfView& base = record.views[0]; !base.noise.empty()) {
        result.stages.push_back({"denoised", "Base view without noise", {.picture = base.without_noise}});
        result.stages.push_back(
            {"noise",
             "Modelled noise",
             {.map = std::make_shared<ScalarMap>(ScalarMap{base.noise, MapStyle::Signed, "levels"})}});
    }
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
            .list_option =
                ListOption{"deviations", "H.264's deviation vector, such as 10,19,24,27,26,22,13.", "ndr", "vector"},
            .by_product = ByProduct{.key = "save-stream",
                                    .label = "coded stream",
                                    .help = "Write the raw stream, which any player reads.",
                                    .filter = "HEVC (*.hevc);;H.264 (*.h264)",
                                    .joins_frames = true},
            .featured_stages = {"coding-error", "view", "view-error"}};
}

Method bitstream_method() {
    return {.id = "bitstream",
            .title = "Sent blocks",
            .help = "For a multiview file: which blocks of the side views it holds, and where its bits went.",
            .run = run_bitstream,
            .group = MethodGroup::Bitstream,
            .needs_depth = false,
            .features_charts = true};
}

}  // namespace depthlens
