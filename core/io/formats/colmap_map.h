#pragma once

#include "core/data/raster.h"

namespace depthlens {

/// COLMAP's dense maps: the text "width&height&channels&", and then each channel's floats by rows.
bool is_colmap_map(Bytes start);
Raster decode_colmap_map(Bytes bytes);

}  // namespace depthlens
