#pragma once

#include <map>
#include <string>
#include <vector>

namespace depthlens::test {

using KernelResults = std::map<std::string, std::vector<int>>;

/// The bits that each family of Highway kernels makes of seeded data. It needs neither OpenCV nor Qt, so that it can
/// be built for another processor.
KernelResults kernel_results();

}  // namespace depthlens::test
