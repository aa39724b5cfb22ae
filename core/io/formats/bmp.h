#pragma once

#include "core/io/raster.h"

namespace depthlens {

bool is_bmp(Bytes bytes);
Raster decode_bmp(Bytes bytes);

}  // namespace depthlens
