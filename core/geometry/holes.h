#pragma once

#include <opencv2/core.hpp>

namespace depthlens {

/// Gives each missing pixel a plausible inverse depth, so that filters can run over the map. Returns whether there was
/// one. A hole is crossed along its row or its column, whichever is shorter. Ends that differ by less than `step` are
/// joined by a line. Otherwise a narrow hole is an occlusion and takes the farther end, and a wide one the closer end.
bool bridge_holes(cv::Mat1f& inverse_depth, const cv::Mat1b& valid, float step);

}  // namespace depthlens
