#pragma once

#include "core/io/formats/raster_stream.h"

namespace depthlens {

bool is_exr(Bytes bytes);

/// The display window, with NaN for depth and black for a texture where the file has no pixels.
/// Depth comes from the channel that is named for it. A texture's linear light is given the sRGB curve.
Raster decode_exr(Bytes bytes, Purpose purpose);

}  // namespace depthlens
