#pragma once

#include "core/data/layer.h"

namespace depthlens {

/// A depth map set against a ground truth, pixel by pixel.
struct Comparison {
    MapPtr error;      ///< map minus truth, in the truth's unit; NaN where either is missing
    cv::Mat1b known;   ///< 255 where the truth has a value
    cv::Mat1b wrong;   ///< 255 where the map is off by more than the tolerance, or is missing though known
    std::string rule;  ///< the tolerance in words, such as "1 px"
};

using ComparisonPtr = std::shared_ptr<const Comparison>;

/// `tolerance` is in the truth's unit. By default it is Middlebury's 1 pixel for disparity, 3 % of the distance for
/// depth, and otherwise 2 % of the truth's range. Throws InputError if the two maps' kinds cannot be compared.
Comparison compare_with_truth(const DepthMap& depth, const DepthMap& truth, const Camera& camera,
                              std::optional<double> tolerance = {});

/// The pixels over which scores are taken: those under the mask and in the rectangle, each where not empty.
struct Region {
    cv::Mat1b mask;
    cv::Rect rectangle;

    cv::Mat1b pixels(cv::Size size) const;
};

/// Lower is better; NaN where there is no pixel to average over.
struct ErrorScores {
    int pixels = 0;   ///< with a known truth
    double pbmp = 0;  ///< the share of them that are wrong: the bad matching pixel rate
    double rmse = 0;  ///< over those that the map has too
    double mae = 0;
    double missing = 0;  ///< the share of them that the map lacks
};

ErrorScores error_scores(const Comparison& comparison, const Region& region = {});

/// How a detector's flags agree with the pixels that are truly wrong.
struct DetectorScores {
    int hits = 0, false_alarms = 0, misses = 0;

    double precision() const { return static_cast<double>(hits) / (hits + false_alarms); }
    double recall() const { return static_cast<double>(hits) / (hits + misses); }
};

DetectorScores detector_scores(const cv::Mat1b& flagged, const Comparison& comparison, const Region& region = {});

/// `after` minus `before`: of depths, of maps, or of pictures' brightness. Null for two layers of different sorts.
MapPtr signed_difference(const LayerContent& before, const LayerContent& after, const Camera& camera);

}  // namespace depthlens
