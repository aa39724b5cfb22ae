#pragma once

#include "core/methods/coding/multiview/views.h"

namespace depthlens {

/// Section 6.3.2 of the thesis. The base view's disparity takes what the side views know better, and is refined by the
/// mid-level hypothesis if it has whole-pixel steps. The side views then take the base view's wherever it sees them.
void unify_depth(CodecViews& views, const CodedRig& rig, bool plain_mid_levels, const Context& context = {});

}  // namespace depthlens
