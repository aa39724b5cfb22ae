#pragma once

#include "core/data/raster.h"

namespace depthlens {

bool is_dpt(Bytes bytes);
Raster decode_dpt(Bytes bytes);

}  // namespace depthlens
