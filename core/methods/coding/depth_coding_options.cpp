#include "core/methods/coding/depth_coding_options.h"

#include <algorithm>

namespace depthlens {

DepthCurve DepthCodingOptions::curve() const {
    if (law != DepthLaw::Vector) return {law, law == DepthLaw::Power ? gamma : alpha};
    return {law, 1, deviations.empty() ? fit_deviations({DepthLaw::Exponential, alpha}, usual_deviations) : deviations};
}

const OptionTable<DepthCodingOptions>& depth_coding_option_table() {
    using Options = DepthCodingOptions;
    static const OptionTable<Options> table{
        {&Options::qp,
         {.key = "qp",
          .label = "QP",
          .help = "The quantiser: 6 more doubles its step, for fewer bits and more damage.",
          .max = 51}},
        {&Options::standard,
         {.key = "codec", .label = "Codec", .help = "HEVC by x265, or H.264 by x264.", .choices = {"hevc", "h264"}}},
        {&Options::prediction,
         {.key = "prediction",
          .label = "Frames",
          .help = "Code each frame by itself, or predict it from others of its group.",
          .choices = {"intra", "inter"}}},
        {&Options::filter,
         {.key = "filter",
          .label = "Filter",
          .help = "A variant of the two-stage filter, to sharpen the decoded depth.",
          .choices = {post_filter_names.begin(), post_filter_names.end()}}},
        {&Options::law,
         {.key = "ndr",
          .label = "Non-linear",
          .help = "Bend the levels before coding, so that near things get finer steps than far ones.",
          .choices = {"off", "exponential", "power", "vector"}}},
        {&Options::position,
         {.key = "position",
          .label = "View at",
          .help = "Where the virtual view is rendered, in baselines to the right.",
          .min = -4,
          .max = 4,
          .step = 0.05,
          .advanced = true}},
        {&Options::ten_bits,
         {.key = "bits", .label = "Bits", .help = "Of a coded sample.", .choices = {"8", "10"}, .advanced = true}},
        {&Options::period,
         {.key = "period",
          .label = "Group",
          .help = "Frames from one intra frame to the next, where frames are predicted.",
          .min = 1,
          .max = 64,
          .advanced = true}},
        {&Options::law_only_when_near,
         {.key = "ndr-rule",
          .label = "Bend",
          .help = "With auto, the levels stay linear where their mean is below 100, as in the thesis.",
          .choices = {"always", "auto"},
          .advanced = true}},
        {&Options::alpha,
         {.key = "ndr-alpha",
          .label = "Alpha",
          .help = "How strongly the exponential law bends.",
          .min = 0.1,
          .max = 5,
          .step = 0.1,
          .advanced = true}},
        {&Options::gamma,
         {.key = "ndr-gamma",
          .label = "Gamma",
          .help = "The power law's exponent; the thesis has 1.3 for low QPs and 1.6 for high ones.",
          .min = 0.5,
          .max = 3,
          .step = 0.05,
          .advanced = true}},
        {&Options::radius,
         {.key = "radius",
          .label = "L",
          .help = "The filter's reach. 0 is the paper's: 4 below QP 34, else 8.",
          .max = 16,
          .unit = "px",
          .advanced = true}},
        {&Options::deviations,
         {.key = "deviations",
          .label = "Deviations",
          .help = "H.264's deviation vector, such as 10,19,24,27,26,22,13.",
          .implies = {"ndr", "vector"}}},
    };
    return table;
}

DepthCodingOptions read_depth_coding(const OptionValues& values) {
    decode_table(deviations_from(values.list("deviations")));
    return depth_coding_option_table().read(values);
}

OptionInfo depth_coding_option(std::string_view key) {
    const std::span<const OptionInfo> infos = depth_coding_option_table().values().infos();
    return *std::find_if(infos.begin(), infos.end(), [key](const OptionInfo& info) { return info.key == key; });
}

}  // namespace depthlens
