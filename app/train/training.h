#pragma once

#include "app/train/examples.h"
#include "core/methods/detection/verified_model.h"

namespace depthlens::train {

/// Fits the three forests in turn, each on what the earlier ones say. Foreign maps are never used.
VerifiedModel train_model(const std::vector<Example>& examples, unsigned seed);

}  // namespace depthlens::train
