#pragma once

#include "app/train/examples.h"
#include "core/methods/correction/correction.h"
#include "core/methods/detection/verified_model.h"
#include "core/methods/detection/verified_options.h"

namespace depthlens::train {

/// A Markdown table with a row for each kind of damage: the model beside the paper's detector and OpenCV's
/// weighted median. Figures are means over scenes, of means over each scene's maps.
std::string score_table(const std::vector<Example>& examples, const VerifiedModel& model,
                        const VerifiedOptions& detection, const AutoOptions& correction);

}  // namespace depthlens::train
