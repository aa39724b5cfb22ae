#pragma once

#include "core/data/method.h"
#include "core/methods/vqm/vqm_options.h"

namespace depthlens {

Method vqm_method();

/// From 0 to 5; NaN for a frame of a sequence that has none before it. The frame must have a texture.
double vqm_score(const MethodInput& input, const VqmOptions& options, const Context& context = {});

}  // namespace depthlens
