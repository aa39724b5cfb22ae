#pragma once

#include "core/data/chart.h"

namespace depthlens {

/// The charts as one SVG document, two in a row. Points that are not finite are left out.
std::string charts_svg(const std::vector<Chart>& charts);

}  // namespace depthlens
