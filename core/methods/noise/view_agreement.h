#pragma once

#include "core/base/context.h"
#include "core/data/frame.h"

namespace depthlens {

/// How the luma of corresponding pixels in two views compares: section 3.3.7 of Stankiewicz's thesis.
struct ViewAgreement {
    cv::Mat1f counts;  ///< 256x256: the first view's luma picks the column, the second's the row
    double bias = 0;   ///< the second view's mean luma less the first's
    std::vector<std::string> remarks;
};

/// Pairs the pixels of `region` by the truth, else by the depth, else by matching blocks.
/// Nothing if the frame has no second view of its size.
std::optional<ViewAgreement> view_agreement(const Frame& frame, const cv::Mat1b& region, const Context& context = {});

}  // namespace depthlens
