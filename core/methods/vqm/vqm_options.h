#pragma once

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

}  // namespace depthlens
