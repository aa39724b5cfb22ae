#pragma once

#include "core/edges/bpr_options.h"
#include "core/model/context.h"
#include "core/pipeline/snapshot.h"
#include "core/pipeline/stage_cache.h"

namespace depthlens {

/// What to compute for each frame.
struct Recipe {
    OptionValues detection = bpr_option_table().values();
};

/// A frame's layers, with every depth map among them inspected.
Snapshot evaluate(const FramePtr& frame, const Recipe& recipe, StageCache& cache, const Context& context = {});

}  // namespace depthlens
