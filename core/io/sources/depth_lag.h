#pragma once

#include "core/data/source.h"

namespace depthlens {

/// Each frame with the depth that comes `lag` frames later. Throws InputError if that leaves none.
FrameSourcePtr with_depth_lag(FrameSourcePtr source, int lag);

}  // namespace depthlens
