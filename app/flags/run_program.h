#pragma once

#include <functional>

namespace depthlens {

/// Runs `body` and returns the exit status: 0, or after one line on standard error,
/// 2 for wrong flags or bad input and 1 for anything else.
int run_program(const char* name, const std::function<void()>& body);

}  // namespace depthlens
