#pragma once

#include "core/base/stage_cache.h"
#include "core/methods/misalignment/misalignment.h"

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

}  // namespace depthlens
