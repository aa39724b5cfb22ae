#pragma once

#include "core/base/stage_cache.h"
#include "core/data/layer.h"
#include "core/methods/detection/verified_options.h"
#include "core/methods/misalignment/misalignment.h"

namespace depthlens {

/// What the verified detector makes of one depth map.
struct Verification {
    MapPtr confidence;  ///< that a pixel is wrong, from 0 to 1; NaN where missing
    cv::Mat1b bad;      ///< 255 for a bad pixel; a missing pixel is never bad
    BadPointRate rate;
};

using VerificationPtr = std::shared_ptr<const Verification>;

/// As `inspect`, with the verified detector. `boundary` is the region of the boundary rate, and may be empty.
/// The confidence is cached, so that another sensitivity costs only a comparison.
VerificationPtr verify(const Frame& frame, const DepthPtr& depth, const VerifiedOptions& options,
                       const cv::Mat1b& boundary, StageCache& cache, const Context& context = {});

/// The verified detector's doubt as a layer.
MapPtr confidence_map(const cv::Mat1b& doubt, const cv::Mat1b& valid);

}  // namespace depthlens
