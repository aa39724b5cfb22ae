#pragma once

#include <optional>

#include "core/data/distance.h"
#include "core/drawing/colour_map.h"
#include "core/pipeline/snapshot.h"

namespace depthlens {

/// The depth layer that gives a layer its overlays and its shape in 3D; null if none lines up with it.
const Layer* depth_behind(const Snapshot& snapshot, const Layer& layer, const LayerId& inspected);

/// Depth maps of one kind share a range, and so do all error maps, so that equal colours are equal values in every
/// pane. Maps of unknown scale share one only with what was made from them.
ColourScale linked_scale(const Snapshot& snapshot, const LayerContent& content, const DepthPtr& sequence_sample,
                         ColourMap depth_colours);

/// Likewise for their distances.
DistanceLaw linked_law(const Snapshot& snapshot, const DepthPtr& depth);

/// Whether two depth maps can be compared only after a scale and a shift are fitted.
bool need_fitting(const Snapshot& snapshot, const DepthPtr& first, const DepthPtr& second);

}  // namespace depthlens
