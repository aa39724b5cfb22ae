#pragma once

#include "core/io/raster.h"

namespace depthlens {

bool is_dpt(Bytes bytes);
Raster decode_dpt(Bytes bytes);

}  // namespace depthlens
