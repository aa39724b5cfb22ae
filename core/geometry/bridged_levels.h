#pragma once

#include "core/data/levels.h"
#include "core/geometry/holes.h"

namespace depthlens {

/// The levels with a plausible value in each hole. May share their memory: do not write to it.
inline cv::Mat1f bridged_levels(const Levels& levels, const cv::Mat1b& valid) {
    constexpr float least_step = 4;  // levels; ends of a hole that differ by less are on one surface
    if (static_cast<size_t>(cv::countNonZero(valid)) == valid.total()) return levels.values();
    cv::Mat1f values = levels.values().clone();
    bridge_holes(values, valid, least_step);
    return values;
}

}  // namespace depthlens
