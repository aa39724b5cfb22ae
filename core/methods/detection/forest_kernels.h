#pragma once

#include <span>

#include "core/methods/detection/forest.h"

namespace depthlens {

/// For each pixel, the sum of the leaves that its features reach.
Lanes<int16_t> leaf_sums(std::span<const Tree> trees, const Features& features);

}  // namespace depthlens
