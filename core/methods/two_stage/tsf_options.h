#pragma once

#include "core/base/options.h"

namespace depthlens {

enum class MrfSolver { Fast, Sparse };

/// The parameters of Zhao et al.'s two-stage filter. All but the last two are the paper's.
struct TsfOptions {
    int radius = 8;  ///< L, pixels
    MrfSolver solver = MrfSolver::Fast;
    double first_lambda = 1;   ///< levels
    double second_lambda = 3;  ///< levels
    double variance = 8;       ///< sigma squared of eq. 6, levels squared
    double smoothness = 0.1;   ///< alpha of eq. 2
    double pull_digits = 6;    ///< an unreliable pixel's own value has the weight 10^-digits
    int sweeps = 1;            ///< of the fast solver
};

const OptionTable<TsfOptions>& tsf_option_table();

}  // namespace depthlens
