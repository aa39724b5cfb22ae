#pragma once

#include "core/methods/diagnosis/verdict.h"
#include "core/pipeline/recipe.h"

namespace depthlens {

/// Adds a remedy's method as an ordinary step on a layer, and returns the step's id.
LayerId mend(Recipe& recipe, const LayerId& layer, const Remedy& remedy);

/// Chains every remedy that is a method, and returns the last step's id; `layer` if there is none.
LayerId mend_all(Recipe& recipe, const LayerId& layer, const Verdict& verdict);

}  // namespace depthlens
