#pragma once

#include "core/io/formats/raster_stream.h"

namespace depthlens {

/// A file of frames without a header. `layout` comes first, then a RealSense metadata file, the name, and the content.
RasterStreamPtr open_raw(const Path& path, Purpose purpose, const RawLayout& layout);

}  // namespace depthlens
