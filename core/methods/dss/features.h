#pragma once

#include <array>

#include "core/base/context.h"
#include "core/data/depth_map.h"

// Huang, Li, Zhu and Hu, "Blind quality index of depth images based on structural statistics for view synthesis", 2020.

namespace depthlens {

struct DssFeatures {
    static constexpr int scales = 5, bands = 3, orientations = 12, count = scales * (bands + orientations);

    std::array<std::array<double, bands>, scales> energy{};              ///< eq. 5: low, middle and high orders
    std::array<std::array<double, orientations>, scales> orientation{};  ///< eq. 7: 30 degrees each, from -180
    double area = 1;                                                     ///< pixels at the first scale

    /// In the authors' order: 15 energies, then 60 orientation sums.
    std::vector<double> values() const;
};

/// Whole 8-bit levels with the holes bridged: what DSS is defined on.
cv::Mat1b dss_levels(const DepthMap& depth);

/// `gradient`, if given, gets the first scale's gradient magnitude.
DssFeatures dss_features(const cv::Mat1b& levels, const Context& context = {}, cv::Mat1f* gradient = nullptr);

}  // namespace depthlens
