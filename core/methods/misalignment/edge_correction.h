#pragma once

#include <vector>

#include "core/methods/misalignment/bpr_options.h"
#include "core/methods/misalignment/joint_bilateral.h"

namespace depthlens {

struct CorrectionRound {
    cv::Mat1b bad;   ///< 255 for the bad pixels found at its start
    DepthMap depth;  ///< with those filled anew
};

struct EdgeCorrection {
    DepthMap filled;
    std::vector<CorrectionRound> rounds;
};

/// Section III-G of Xiang, Yu and Chen (2016): fill the holes; then, in each round, detect the bad pixels and fill
/// them from the good ones.
EdgeCorrection correct_edges(const Texture& texture, const DepthMap& depth, int rounds, const BilateralKernel& kernel,
                             const BprOptions& detection, const Context& context = {});

}  // namespace depthlens
