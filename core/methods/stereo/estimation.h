#pragma once

#include "core/base/context.h"
#include "core/methods/stereo/costs.h"

namespace depthlens::stereo {

struct Estimate {
    cv::Mat1f disparity;  ///< a number for every pixel
    cv::Mat1f matched;    ///< before occlusions were filled; empty if they were not
    cv::Mat1b trusted;    ///< 255 where a side view confirms the match; empty if that was not checked
};

/// Minimises the costs for the first view and for each side view, and fills what no side view confirms.
Estimate estimate_with_occlusions(const Views& views, const Costs& costs, Labels labels, int rounds,
                                  const Context& context);

/// The model of a pair without a truth: it is measured on a first match of some bands of rows.
Model model_from_pair(const Views& views, Labels labels, const Context& context);

/// A largest disparity with some room to spare, from a match of the reduced views over 40 % of their width.
int find_max_disparity(const Views& views, const Context& context);

/// OpenCV's semi-global matcher on the first side view, with its holes filled from the background.
Estimate estimate_by_sgbm(const Views& views, int max_disparity, int block, bool eight_paths, const Context& context);

}  // namespace depthlens::stereo
