#pragma once

#include "core/data/raster.h"

namespace depthlens {

bool is_jpeg(Bytes bytes);
Raster decode_jpeg(Bytes bytes);

}  // namespace depthlens
