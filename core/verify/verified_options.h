#pragma once

#include "core/model/options.h"

namespace depthlens {

enum class Detector { Paper, Verified };

struct VerifiedOptions {
    double sensitivity = 0.5;  ///< 0..1; higher flags more
};

const OptionTable<VerifiedOptions>& verified_option_table();

struct AutoOptions {
    double strength = 0.5;  ///< 0..1; 0 changes no measured pixel
    bool fill_holes = true;
};

const OptionTable<AutoOptions>& auto_option_table();

}  // namespace depthlens
