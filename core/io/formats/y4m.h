#pragma once

#include "core/io/formats/raster_stream.h"

namespace depthlens {

bool is_y4m(Bytes start);
RasterStreamPtr open_y4m(const Path& path, Purpose purpose);

}  // namespace depthlens
