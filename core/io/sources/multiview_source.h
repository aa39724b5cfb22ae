#pragma once

#include "core/data/source.h"
#include "core/io/formats/multiview_file.h"

namespace depthlens {

/// The decoded frames of a file. Throws InputError.
FrameSourcePtr open_multiview(const Path& path);

}  // namespace depthlens
