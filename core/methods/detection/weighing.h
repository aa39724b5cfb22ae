#pragma once

#include "core/methods/detection/detector.h"
#include "core/methods/detection/observations.h"

namespace depthlens {

/// A map, and how far the one-view detector doubts each of its pixels.
struct JudgedDepth {
    DepthMap depth;
    cv::Mat1b uncertainty;
};

JudgedDepth judged(const Texture& texture, const DepthMap& depth, const VerifiedModel& model,
                   const Context& context = {});

/// What OpinionForests read: the opinion's own planes, and what one view says of the map and of the opinion.
FeaturePlanes planes_for_weighing(const Texture& texture, const JudgedDepth& map, const Opinion& opinion,
                                  const VerifiedModel& model, const Context& context = {});

/// Multiplies the odds of being wrong by 0.5 where the sensor is sure, and by up to 8 where it is not.
cv::Mat1b with_sensor_confidence(const cv::Mat1b& uncertainty, const cv::Mat1b& sensor_confidence);

/// For each pixel the probability that its depth is wrong, by all the observations. `one_view` is that by the colour
/// alone.
cv::Mat1b weighed_uncertainty(const Observations& seen, const cv::Mat1b& one_view, const VerifiedModel& model,
                              const Context& context = {});

/// The same, from the start. A small picture without further opinions is also judged upside down, which the trees see
/// as another picture, so that the mean of the two is steadier than either.
cv::Mat1b uncertainty_of(const Observations& seen, const VerifiedModel& model, const Context& context = {});

}  // namespace depthlens
