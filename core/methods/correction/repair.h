#pragma once

#include "core/methods/detection/weighing.h"

namespace depthlens {

/// The pixels that are doubted enough to be offered another depth.
Pass repair_pass(const Evidence& evidence, const cv::Mat1b& uncertainty);

/// The score of a repair forest that a change must exceed. At strength 0 none does.
uint8_t least_score_at(double strength);

/// Gives a doubted pixel a neighbour's stored number where the forest expects that to mend it.
DepthMap repaired(const Evidence& evidence, const JudgedDepth& before, const Forest& forest, double strength,
                  const Context& context = {});

}  // namespace depthlens
