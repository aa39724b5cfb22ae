#pragma once

#include "core/edges/misalignment.h"
#include "core/pipeline/stage_cache.h"
#include "core/render/overlays.h"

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

OverlayData overlay_data(const Inspection& inspection);

}  // namespace depthlens
