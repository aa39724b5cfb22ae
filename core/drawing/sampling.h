#pragma once

#include "core/base/value_range.h"

namespace depthlens {

/// The value of each pixel on a line against its distance from the start; NaN where there is none.
std::vector<cv::Point2d> profile_along(const cv::Mat1f& values, cv::Point from, cv::Point to);

struct Bins {
    double start = 0;
    double width = 1;
    int count = 1;
};

/// About `count` bins over nearly all the values. Quantised values get a whole number of steps in each bin,
/// or the histogram would be a comb.
Bins bins_for(const cv::Mat1f& values, int count);

/// The share of the values that are not NaN in each bin, against the bin's centre.
std::vector<cv::Point2d> histogram_of(const cv::Mat1f& values, const Bins& bins);

}  // namespace depthlens
