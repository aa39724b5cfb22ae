#pragma once

#include "core/io/formats/raster_stream.h"

namespace depthlens {

bool is_exr(Bytes bytes);

/// Depth comes from the channel that is named for it. A texture's linear light is given the sRGB curve.
Raster decode_exr(Bytes bytes, Purpose purpose);

}  // namespace depthlens
