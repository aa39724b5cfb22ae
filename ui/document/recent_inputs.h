#pragma once

#include <vector>

#include "core/io/input.h"

namespace depthlens::ui {

/// The newest first.
std::vector<InputSpec> recent_inputs();
void remember_input(const InputSpec& spec);
void forget_inputs();

}  // namespace depthlens::ui
