#include "core/methods/coding/depth_coding_options.h"

#include <algorithm>

namespace depthlens {

DepthCurve DepthCodingOptions::curve() const {
    if (law == DepthLaw::Power) return {law, gamma > 0 ? gamma : thesis_gamma(qp)};
    if (law != DepthLaw::Vector) return {law, alpha};
    return {law, 1, deviations.empty() ? fit_deviations({DepthLaw::Exponential, alpha}, usual_deviations) : deviations};
}

const OptionTable<DepthCodingOptions>& depth_coding_option_table() {
    using Options = DepthCodingOptions;
    static const OptionTable<Options> table{
        option(&Options::qp, "qp", "QP", "The quantiser: 6 more doubles its step, for fewer bits and more damage.",
               {.max = 51}),
        option(&Options::standard, "codec", "Codec", "HEVC by x265, or H.264 by x264.", {.choices = {"hevc", "h264"}}),
        option(&Options::prediction, "prediction", "Frames",
               "Code each frame by itself, or predict it from others of its group.", {.choices = {"intra", "inter"}}),
        option(&Options::filter, "filter", "Filter", "A variant of the two-stage filter, to sharpen the decoded depth.",
               {.choices = {post_filter_names.begin(), post_filter_names.end()}}),
        option(&Options::law, "ndr", "Non-linear",
               "Bend the levels before coding, so that near things get finer steps than far ones.",
               {.choices = {"off", "exponential", "power", "vector"}}),
        option(&Options::position, "position", "View at",
               "Where the virtual view is rendered, in baselines to the right.",
               {.min = -4, .max = 4, .step = 0.05, .advanced = true}),
        option(&Options::ten_bits, "bits", "Bits", "Of a coded sample.", {.choices = {"8", "10"}, .advanced = true}),
        option(&Options::period, "period", "Group",
               "Frames from one intra frame to the next, where frames are predicted.",
               {.min = 1, .max = 64, .advanced = true}),
        option(&Options::law_only_when_near, "ndr-rule", "Bend",
               "With auto, the levels stay linear where their mean is below 100, as in the thesis.",
               {.choices = {"always", "auto"}, .advanced = true}),
        option(&Options::alpha, "ndr-alpha", "Alpha", "How strongly the exponential law bends.",
               {.min = 0.1, .max = 5, .step = 0.1, .advanced = true}),
        option(&Options::gamma, "ndr-gamma", "Gamma",
               "The power law's exponent. 0 is the thesis's: 1.3 below QP 34, else 1.6.",
               {.max = 3, .step = 0.05, .advanced = true}),
        option(&Options::radius, "radius", "L", "The filter's reach. 0 is the paper's: 4 below QP 34, else 8.",
               {.max = 16, .unit = "px", .advanced = true}),
        option(&Options::deviations, "deviations", "Deviations",
               "H.264's deviation vector, such as 10,19,24,27,26,22,13.", {.implies = {"ndr", "vector"}}),
    };
    return table;
}

DepthCodingOptions read_depth_coding(const OptionValues& values) {
    decode_table(deviations_from(values.list("deviations")));
    return depth_coding_option_table().read(values);
}

OptionInfo depth_coding_option(std::string_view key) {
    const std::span<const OptionInfo> infos = depth_coding_option_table().values().infos();
    return *std::ranges::find(infos, key, &OptionInfo::key);
}

}  // namespace depthlens
