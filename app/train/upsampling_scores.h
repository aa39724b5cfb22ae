#pragma once

#include "app/train/example.h"
#include "core/methods/detection/verified_model.h"

namespace depthlens::train {

/// A Markdown table: the true disparity maps among the examples are made small or sparse, and restored by `auto` and by
/// OpenCV's filters. Each filter gets the best of a few settings. Empty if there is no such map.
std::string upsampling_table(const std::vector<Example>& examples, const VerifiedModel& model);

}  // namespace depthlens::train
