#pragma once

#include "core/model/chart.h"

namespace depthlens {

/// The charts as one SVG document, two in a row. Curves are dots or plain lines, and their points must be finite.
std::string scatter_plots_svg(const std::vector<Chart>& charts);

}  // namespace depthlens
