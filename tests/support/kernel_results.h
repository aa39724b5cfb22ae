#pragma once

#include <vector>

namespace depthlens::test {

/// What the kernels that are written in Highway make of seeded data. It needs neither OpenCV nor Qt, so that it can be
/// built for another processor.
std::vector<int> kernel_results();

}  // namespace depthlens::test
