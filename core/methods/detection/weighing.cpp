#include "core/methods/detection/weighing.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

namespace depthlens {
namespace {

cv::Mat upside_down(const cv::Mat& plane) {
    cv::Mat turned;
    cv::flip(plane, turned, 0);
    return turned;
}

cv::Mat1f odds_of(const cv::Mat1b& uncertainty) {
    const cv::Mat1f wrong = cv::Mat1f(uncertainty) + 0.25;
    return wrong / (255.5 - wrong);
}

cv::Mat1b uncertainty_at(const cv::Mat1f& odds) {
    return cv::Mat(255 * odds / (1 + odds));
}

}  // namespace

JudgedDepth judged(const Texture& texture, const DepthMap& depth, const VerifiedModel& model, const Context& context) {
    return {depth, find_uncertainty(evidence_for(texture, depth, model, context), model, context)};
}

FeaturePlanes planes_for_weighing(const Texture& texture, const JudgedDepth& map, const Opinion& opinion,
                                  const VerifiedModel& model, const Context& context) {
    const cv::Mat1b other = judged(texture, opinion.depth, model, context).uncertainty;
    FeaturePlanes planes = opinion.planes;
    for (const int side : {1, 9, 81}) {
        const cv::Mat1f own = box_mean(map.uncertainty, side), others = box_mean(other, side);
        planes.insert(planes.end(), {root_plane(own, 255), root_plane(others, 255), signed_plane(own - others, 255)});
    }
    cv::Mat1b grey, contrast;
    cv::cvtColor(texture, grey, cv::COLOR_BGR2GRAY);
    cv::morphologyEx(grey, contrast, cv::MORPH_GRADIENT, cv::Mat());
    for (const int side : {3, 21}) planes.push_back(root_plane(box_mean(cv::Mat1f(contrast), side), 128));
    return planes;
}

cv::Mat1b with_sensor_confidence(const cv::Mat1b& uncertainty, const cv::Mat1b& sensor_confidence) {
    cv::Mat1f factor;
    cv::exp(std::log(8) - cv::Mat1f(sensor_confidence) * (std::log(16) / 255), factor);
    // The sensor may know of an error of which the picture shows no sign.
    const cv::Mat1b at_least = (255 - sensor_confidence) / 10;
    return uncertainty_at(odds_of(cv::max(uncertainty, at_least)).mul(factor));
}

cv::Mat1b weighed_uncertainty(const Observations& seen, const cv::Mat1b& one_view, const VerifiedModel& model,
                              const Context& context) {
    std::vector<cv::Mat1b> verdicts;
    const auto weigh = [&](const Opinion& opinion, const OpinionForests& forests) {
        if (forests.doubt.trees.empty()) return;
        const FeaturePlanes planes =
            planes_for_weighing(seen.texture, {seen.depth, one_view}, opinion, model, {context.stop});
        verdicts.push_back(probabilities_of(forests.doubt, planes, seen.depth.valid, {context.stop}));
    };
    if (seen.frames) weigh(seen.frames->opinion, model.neighbouring_frames);
    if (seen.second_view)
        weigh(seen.second_view->opinion_on(seen.depth, seen.relation, seen.second_view->estimate()), model.second_view);
    cv::Mat1b uncertainty = verdicts.empty() ? one_view : verdicts[0];
    // Both build on the one view, and are taken as independent beyond it.
    if (verdicts.size() > 1)
        uncertainty = uncertainty_at(odds_of(verdicts[0]).mul(odds_of(verdicts[1])) / odds_of(one_view));
    if (seen.sensor_confidence.empty()) return uncertainty;
    return with_sensor_confidence(uncertainty, seen.sensor_confidence) & seen.depth.valid;
}

cv::Mat1b uncertainty_of(const Observations& seen, const VerifiedModel& model, const Context& context) {
    const Evidence evidence = evidence_for(seen.texture, seen.depth, model, context);
    cv::Mat1b one_view = find_uncertainty(evidence, model, context);
    if (!seen.frames && !evidence.skips_odd_rows() && model.version != FeatureVersion::First) {
        const DepthMap turned{upside_down(seen.depth.stored), upside_down(seen.depth.valid), seen.depth.encoding};
        cv::addWeighted(one_view, 0.5,
                        upside_down(judged(upside_down(seen.texture), turned, model, {context.stop}).uncertainty), 0.5,
                        0, one_view);
    }
    return weighed_uncertainty(seen, one_view, model, context);
}

}  // namespace depthlens
