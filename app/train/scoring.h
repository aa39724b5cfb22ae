#pragma once

#include "app/train/example.h"
#include "core/methods/correction/correction.h"
#include "core/methods/detection/verified_model.h"
#include "core/methods/detection/verified_options.h"

namespace depthlens::train {

/// Markdown tables. The first has a row for each collection and kind of map, with one view and with two, beside
/// OpenCV's weighted median; its figures are means over the maps. The second sets the confidence against the share of
/// pixels that are wrong.
std::string score_table(const std::vector<Example>& examples, const VerifiedModel& model,
                        const VerifiedOptions& detection, const AutoOptions& correction);

}  // namespace depthlens::train
