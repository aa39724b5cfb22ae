#pragma once

#include "core/base/context.h"
#include "core/data/frame.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/methods/misalignment/edge_set.h"

namespace depthlens {

/// Section III-B: Canny on the strongest colour channel, with the high threshold by Otsu's method.
EdgeSet detect_texture_edges(const Texture& texture, const BprOptions& options, const Context& context = {});

/// The same on 1/Z, with holes bridged first so that a hole's rim is no edge. The depth's unit does not matter.
EdgeSet detect_depth_edges(const DepthMap& depth, const BprOptions& options, const Context& context = {});

}  // namespace depthlens
