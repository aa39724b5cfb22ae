#pragma once

#include <string_view>

#include "core/base/stage_cache.h"
#include "core/methods/misalignment/misalignment.h"

namespace depthlens {

/// Where a frame's boundary rates are taken. All of its maps share the region, so that their rates can be compared.
enum class BoundaryRegion {
    Mask,   ///< the user's
    Truth,  ///< round the truth's edges
    Input,  ///< round those of the frame's own depth
    Own,    ///< the frame has no depth, so each map has its own
};

BoundaryRegion boundary_region_of(const Frame& frame);
/// As the JSON has it.
std::string_view name_of(BoundaryRegion region);
/// For the user, such as "round the truth's edges".
std::string_view words_for(BoundaryRegion region);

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
