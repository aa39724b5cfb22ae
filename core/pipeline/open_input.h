#pragma once

#include "core/io/input.h"

namespace depthlens {

/// Opens pictures, a multiview file or a demo. Throws InputError.
FrameSourcePtr open_input(const InputSpec& spec);

/// Throws InputError if the range lies outside the source.
FrameSourcePtr some_frames(FrameSourcePtr source, const FrameRange& range);

/// Some depth values from the start, the middle and the end, so that one colour range can serve a whole sequence.
DepthPtr depth_sampler(const FrameSource& source, const Frame& first, const Context& context = {});

}  // namespace depthlens
