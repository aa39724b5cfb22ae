#pragma once

#include "core/data/method.h"
#include "core/methods/synthesis/options.h"

namespace depthlens {

enum class VqmMode { Automatic, FullReference, NoReference };

struct VqmOptions {
    VqmMode mode = VqmMode::Automatic;
    double position = 1;
    bool follow_motion = false;
    double alpha = 1;
    int window = 5;
    int block = 5;  ///< d
    double baseline = 0;
    HoleFilling filling = HoleFilling::Hierarchical;
};

const OptionTable<VqmOptions>& vqm_option_table();

Method vqm_method();

/// From 0 to 5; NaN for a frame of a sequence that has none before it. The frame must have a texture.
double vqm_score(const MethodInput& input, const VqmOptions& options, const Context& context = {});

}  // namespace depthlens
