#include "core/methods/correction/correction.h"

#include <cmath>

#include "core/methods/correction/guided_fill.h"
#include "core/methods/correction/proposals.h"
#include "core/methods/detection/features.h"

namespace depthlens {
namespace {

constexpr int suspect = 50;

/// The chance of mending less the chance of spoiling that a change must exceed: 1 at strength 0, and 0 at 1.
double least_gain(double strength) {
    return std::pow(1 - strength, 4);
}

void repair(const Evidence& evidence, const DepthMap& before, const Forest& forest, double strength, Correction& result,
            const Context& context) {
    const Pass pass = repair_pass(evidence, result.uncertainty);
    const auto least_score = cv::saturate_cast<uint8_t>(255 * (1 + least_gain(strength)) / 2);
    const auto repair_strip = [&](cv::Point start, const Lanes<uint8_t>& chosen) {
        Features features{};
        describe_place(evidence, pass.belief, start, features);
        const Proposals proposals(evidence, pass.belief, start);
        Lanes<uint8_t> best{};
        best.fill(least_score);
        for (const Proposals::Kind kind : Proposals::kinds) {
            if (!proposals.has_any(kind, chosen)) continue;
            const Lanes<int16_t> source = proposals.propose(kind, features);
            const Lanes<uint8_t> score = forest.probabilities(features);
            for (int i = 0; i < lanes; ++i) {
                if (score[i] <= best[i] || !chosen[i] || source[i] == Proposals::none) continue;
                best[i] = score[i];
                const cv::Point pixel = start + cv::Point(i, 0);
                result.depth.stored(pixel) = before.stored(pixel + proposals.shift_of(source[i]));
                result.changed(pixel) = 255;
            }
        }
    };
    pass.visit(evidence, context, repair_strip, [&](cv::Point pixel, cv::Point twin) {
        if (!result.changed(twin) || result.depth.stored(twin) == before.stored(pixel)) return;
        result.depth.stored(pixel) = result.depth.stored(twin);
        result.changed(pixel) = 255;
    });
}

}  // namespace

Pass repair_pass(const Evidence& evidence, const cv::Mat1b& uncertainty) {
    return {Belief(evidence, uncertainty), uncertainty >= suspect};
}

Correction correct_depth(const Texture& texture, const DepthMap& depth, const AutoOptions& options,
                         const VerifiedModel& model, const Context& context) {
    auto_option_table().validate(options);
    const Evidence evidence(texture, depth, context);
    Correction result{{depth.stored.clone(), depth.valid, depth.encoding},
                      find_uncertainty(evidence, model, context.part(0.1, 0.5)),
                      cv::Mat1b::zeros(depth.size())};
    repair(evidence, depth, model.repair, options.strength, result, context.part(0.5, 0.9));
    if (options.fill_holes) {
        result.depth = fill_by_colour(texture, result.depth, context.part(0.9, 1));
        result.changed.setTo(255, result.depth.valid != depth.valid);
    }
    return result;
}

const OptionTable<AutoOptions>& auto_option_table() {
    static const OptionTable<AutoOptions> table{
        option(&AutoOptions::strength, "strength", "Strength",
               "Higher changes pixels on weaker evidence. At 0 no measured pixel changes.", {.step = 0.01}),
        option(&AutoOptions::fill_holes, "fill-holes", "Fill holes",
               "Whether missing pixels get the depth of the surface that they resemble in colour.",
               {.choices = {"no", "yes"}}),
    };
    return table;
}

}  // namespace depthlens
