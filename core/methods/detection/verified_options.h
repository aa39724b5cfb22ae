#pragma once

#include "core/base/options.h"

namespace depthlens {

struct VerifiedOptions {
    double sensitivity = 0.5;  ///< 0..1; higher flags more
};

const OptionTable<VerifiedOptions>& verified_option_table();

}  // namespace depthlens
