#pragma once

#include "core/base/agreement.h"
#include "core/methods/dss/model.h"

namespace depthlens {

enum class SplitBy { Item, Scene };

/// The medians over `splits` rounds of training on 80 % and testing on the rest. `deviations` has one for each example.
/// The count is 0 if there are too few examples or scenes.
Agreement split_agreement(const std::vector<DssExample>& examples, const std::vector<double>& deviations, SplitBy by,
                          DssInputs inputs, int splits, unsigned seed, const Context& context = {});

/// The mean rank correlation within a scene, each predicted by a model that saw none of it (five folds).
/// NaN if there is only one scene.
double unseen_scene_correlation(const std::vector<DssExample>& examples, DssInputs inputs, const Context& context = {});

}  // namespace depthlens
