#pragma once

#include "app/train/example.h"
#include "core/methods/detection/verified_model.h"

namespace depthlens::train {

/// Fits the forests in turn, each on what the earlier ones say.
VerifiedModel train_model(const std::vector<Example>& examples, unsigned seed);

}  // namespace depthlens::train
