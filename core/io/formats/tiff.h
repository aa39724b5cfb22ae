#pragma once

#include "core/io/raster.h"

namespace depthlens {

bool is_tiff(Bytes bytes);
Raster decode_tiff(Bytes bytes);

}  // namespace depthlens
