#include "core/methods/correction/correction.h"

#include "core/data/tolerance.h"
#include "core/methods/correction/guided_fill.h"
#include "core/methods/correction/repair.h"

namespace depthlens {
namespace {

DepthMap with_pixels_of(const DepthMap& other, const cv::Mat1b& taken, const DepthMap& depth) {
    DepthMap result{depth.stored.clone(), depth.valid | taken, depth.encoding};
    other.stored.copyTo(result.stored, taken);
    return result;
}

DepthMap repaired_by_colour(const Texture& texture, const DepthMap& depth, const VerifiedModel& model, double strength,
                            const Context& context) {
    const Evidence evidence = evidence_for(texture, depth, model, context);
    return repaired(evidence, {depth, find_uncertainty(evidence, model, context)}, model.repair, strength, context);
}

/// Those that another measurement may fill, however wide they are.
cv::Mat1b holes_in_view(const DepthMap& depth, AutoOptions::Fill fill) {
    if (fill == AutoOptions::Fill::No) return cv::Mat1b::zeros(depth.size());
    return fill == AutoOptions::Fill::All ? cv::Mat1b(~depth.valid)
                                          : cv::Mat1b(field_of_view(depth.valid) & ~depth.valid);
}

/// Of the `offered` pixels, those that the forest expects the opinion to mend.
cv::Mat1b worth_taking(const Texture& texture, const JudgedDepth& map, const Opinion& opinion, const cv::Mat1b& offered,
                       const Forest& forest, double strength, const VerifiedModel& model, const Context& context) {
    const FeaturePlanes planes = planes_for_weighing(texture, map, opinion, model, context);
    return probabilities_of(forest, planes, offered & opinion.depth.valid & map.depth.valid, context) >
           least_score_at(strength);
}

/// Averages where the frames agree, which removes flicker, and lets the forest decide where this one is outvoted.
DepthMap with_frames(const Observations& seen, const JudgedDepth& map, const AutoOptions& options,
                     const VerifiedModel& model, const Context& context) {
    const auto& [opinion, includes_own] = *seen.frames;
    cv::Mat1b taken = worth_taking(seen.texture, map, opinion, ~includes_own, model.neighbouring_frames.repair,
                                   options.strength, model, context);
    if (options.strength > 0) taken |= includes_own;
    taken |= opinion.depth.valid & holes_in_view(map.depth, options.fill_holes);
    return with_pixels_of(opinion.depth, taken, map.depth);
}

/// Twice, with the one-view repair between: what is taken leaves ragged seams, and makes its neighbours easier to
/// judge.
DepthMap with_second_view(const Observations& seen, const DepthMap& depth, const AutoOptions& options,
                          const VerifiedModel& model, const Context& context) {
    const DepthMap estimate = mended_estimate(seen, model, context);
    const auto take_from_estimate = [&](const DepthMap& map) {
        const Opinion opinion = seen.second_view->opinion_on(map, seen.relation, estimate);
        cv::Mat1b taken = worth_taking(seen.texture, judged(seen.texture, map, model, context), opinion,
                                       notably_different(map, opinion.depth), model.second_view.repair,
                                       options.strength, model, context);
        taken |= opinion.depth.valid & seen.second_view->trusted() & holes_in_view(map, options.fill_holes);
        return with_pixels_of(opinion.depth, taken, map);
    };
    return take_from_estimate(
        repaired_by_colour(seen.texture, take_from_estimate(depth), model, options.strength, context));
}

/// All but the filling of holes, which can then have the memory of the evidence.
Correction mended(const Observations& seen, const AutoOptions& options, const VerifiedModel& model,
                  const Context& context) {
    const Context quiet{context.stop};
    Evidence evidence = evidence_for(seen.texture, seen.depth, model, context);
    JudgedDepth map{seen.depth, find_uncertainty(evidence, model, context.part(0.1, 0.4))};
    const cv::Mat1b uncertainty = weighed_uncertainty(seen, map.uncertainty, model, quiet);
    if (seen.frames) {
        map.depth = with_frames(seen, map, options, model, quiet);
        evidence = evidence_for(seen.texture, map.depth, model, context);
        map.uncertainty = find_uncertainty(evidence, model, quiet);
    }
    if (!seen.sensor_confidence.empty())
        map.uncertainty = with_sensor_confidence(map.uncertainty, seen.sensor_confidence) & map.depth.valid;
    DepthMap depth = repaired(evidence, map, model.repair, options.strength, context.part(0.4, 0.8));
    if (seen.second_view) depth = with_second_view(seen, depth, options, model, quiet);
    return {depth, uncertainty};
}

}  // namespace

JudgedDepth mended_by_colour(const Texture& texture, const DepthMap& depth, const VerifiedModel& model, double strength,
                             const Context& context) {
    return judged(texture, repaired_by_colour(texture, depth, model, strength, context), model, context);
}

DepthMap mended_estimate(const Observations& seen, const VerifiedModel& model, const Context& context) {
    return repaired_by_colour(seen.texture, seen.second_view->estimate(), model, AutoOptions().strength, context);
}

cv::Mat1b notably_different(const DepthMap& depth, const DepthMap& other) {
    const cv::Mat1f own = depth.inverse_depth();
    return (cv::abs(other.inverse_depth() - own) > Tolerance(depth).at(own) / 3) & depth.valid & other.valid;
}

Correction correct_depth(const Observations& seen, const AutoOptions& options, const VerifiedModel& model,
                         const Context& context) {
    auto_option_table().validate(options);
    const auto [depth, uncertainty] = mended(seen, options, model, context);
    if (options.fill_holes == AutoOptions::Fill::No) return {depth, uncertainty};
    const cv::Mat1b holes =
        options.fill_holes == AutoOptions::Fill::All ? cv::Mat1b(~depth.valid) : holes_near_evidence(depth.valid);
    return {fill_by_colour(seen.texture, depth, holes, context.part(0.9, 1)), uncertainty};
}

const OptionTable<AutoOptions>& auto_option_table() {
    static const OptionTable<AutoOptions> table{
        option(&AutoOptions::strength, "strength", "Strength",
               "Higher changes pixels on weaker evidence. At 0 no measured pixel changes.", {.step = 0.01}),
        option(&AutoOptions::fill_holes, "fill-holes", "Fill holes",
               "Whether missing pixels get the depth of the surface that they resemble in colour. Yes leaves out those "
               "beyond the sensor's field of view or far from any measurement, and all does not.",
               {.choices = {"no", "yes", "all"}}),
        option(
            &AutoOptions::upsample, "upsample", "Upsample",
            "Whether depth that is smaller than the picture is enlarged along the colour's edges, and not in blocks.",
            {.choices = {"no", "yes"}}),
        second_view_option(),
        neighbours_option(),
        sensor_confidence_option(),
    };
    return table;
}

}  // namespace depthlens
