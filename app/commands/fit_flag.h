#pragma once

#include "app/flags/flags.h"
#include "core/methods/truth/fit.h"

namespace depthlens::cli {

/// Declares --fit. `fit` must outlive the parsing.
void declare_fit(Flags& flags, Fit& fit);

}  // namespace depthlens::cli
