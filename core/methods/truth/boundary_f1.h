#pragma once

#include <opencv2/core.hpp>

namespace depthlens {

/// The scale-invariant boundary F1 of Bochkovskii et al. (2024), from 0 to 1. Both maps hold 1 / Z, and a value that is
/// not above 0 is missing. A step needs both its pixels. NaN if the truth has no step.
double boundary_f1(const cv::Mat1d& map, const cv::Mat1d& truth);

}  // namespace depthlens
