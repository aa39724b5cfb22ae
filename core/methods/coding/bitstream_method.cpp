#include "core/methods/coding/methods.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/methods/coding/multiview/coding_record.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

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
    if (!coding_record_of(input.frame))
        throw InputError("this shows what a multiview file holds; open one, or make one with File > Export");
    const CodingRecord& record = *coding_record_of(input.frame);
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
            {"noise", "Modelled noise",
             LayerContent{.map = std::make_shared<ScalarMap>(ScalarMap{base.noise, MapStyle::Signed, "levels"})}});
    }
    return result;
}

}  // namespace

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
