#pragma once

#include "core/base/context.h"
#include "core/methods/stereo/views.h"

namespace depthlens::stereo {

/// What the matches of some corners say about a pair that is supposed to be rectified.
struct PairCheck {
    bool swapped = false;                   ///< nearly all points move the wrong way
    std::optional<double> vertical_offset;  ///< the median in pixels, if it is too large for matching along rows
};

PairCheck check_pair(const Texture& first, const SideView& side, const Context& context);

}  // namespace depthlens::stereo
