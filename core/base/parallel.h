#pragma once

#include <functional>

#include "core/base/context.h"

namespace depthlens {

/// Calls `work(begin, end)` on all cores for consecutive blocks of `block` items out of `count`.
/// The blocks do not depend on the number of threads, so neither do the results.
/// Stops between blocks when asked to, reports progress, and rethrows the first exception.
void parallel_blocks(int count, int block, const Context& context, const std::function<void(int, int)>& work);

}  // namespace depthlens
