#pragma once

#include "core/edges/misalignment.h"
#include "core/model/layer.h"
#include "core/pipeline/stage_cache.h"
#include "core/render/overlays.h"
#include "core/verify/verified_options.h"

namespace depthlens {

/// What the detector makes of one depth map.
struct Inspection {
    std::shared_ptr<const Misalignment> misalignment;
    BadPointRate rate;
    std::shared_ptr<const cv::Mat1b> boundary;  ///< the region of the boundary rate
};

using InspectionPtr = std::shared_ptr<const Inspection>;

/// Inspects `depth`, which is the frame's own or made from it. The frame must have a texture.
/// The window and the command line both come through here, and so give the same numbers.
InspectionPtr inspect(const Frame& frame, const DepthPtr& depth, const BprOptions& options, StageCache& cache,
                      const Context& context = {});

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
