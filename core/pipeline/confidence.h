#pragma once

#include "core/methods/truth/sparsification.h"
#include "core/pipeline/evaluation.h"

namespace depthlens {

/// The verified detector's chance that each pixel of an input's or a result's depth is wrong. Null without a texture.
/// Throws InputError.
MapPtr chance_of_being_wrong(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                             const Context& context = {});

/// A row for each point of the curve; empty if it has none.
std::string sparsification_csv(const Sparsification& sparsification);

}  // namespace depthlens
