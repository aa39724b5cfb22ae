#pragma once

#include <span>

namespace depthlens {

/// Otsu's method: the last bin of the lower class, for the split with the most variance between the classes.
/// Where empty bins make several splits equal, the middle one.
int otsu_split(std::span<const int> histogram);

}  // namespace depthlens
