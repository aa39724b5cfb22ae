#pragma once

#include "core/stereo/volume.h"

namespace depthlens::stereo {

/// The disparities that minimise the sum of data and transition costs over the 4-connected grid, approximately, by
/// sequential tree-reweighted message passing (TRW-S). With no rounds, each pixel takes its cheapest label.
/// A picture that would need more than `memory` bytes is solved in overlapping bands of rows.
cv::Mat1f minimise(const Views& views, const Costs& costs, Labels labels, int rounds, const Context& context,
                   size_t memory = size_t{3} << 30);

}  // namespace depthlens::stereo
