#pragma once

#include "core/io/sources/input.h"

namespace depthlens {

/// Opens pictures, a multiview file or a demo. Throws InputError.
FrameSourcePtr open_input(const InputSpec& spec);

/// Throws InputError if the range lies outside the source.
FrameSourcePtr some_frames(FrameSourcePtr source, const FrameRange& range);

}  // namespace depthlens
