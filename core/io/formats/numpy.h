#pragma once

#include "core/io/formats/raster_stream.h"

namespace depthlens {

bool is_zip(Bytes start);

RasterStreamPtr open_npy(const Path& path, Purpose purpose);

/// Takes the array that is named for the purpose, or the only one that fits it.
RasterStreamPtr open_npz(const Path& path, Purpose purpose);

}  // namespace depthlens
