#pragma once

#include "core/data/raster.h"

namespace depthlens {

bool is_bmp(Bytes bytes);
Raster decode_bmp(Bytes bytes);

}  // namespace depthlens
