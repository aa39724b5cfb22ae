#pragma once

#include "core/io/input.h"

namespace depthlens {

/// Opens files or a demo. Throws InputError.
FrameSourcePtr open_input(const InputSpec& spec);

/// Some depth values from the start, the middle and the end, so that one colour range can serve a whole sequence.
DepthPtr depth_sampler(const FrameSource& source, const Frame& first, const Context& context = {});

}  // namespace depthlens
