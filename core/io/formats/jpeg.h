#pragma once

#include "core/io/raster.h"

namespace depthlens {

bool is_jpeg(Bytes bytes);
Raster decode_jpeg(Bytes bytes);

}  // namespace depthlens
