#pragma once

#include "core/io/input.h"

namespace depthlens {

/// Opens files or a demo. Throws InputError.
FrameSourcePtr open_input(const InputSpec& spec);

}  // namespace depthlens
