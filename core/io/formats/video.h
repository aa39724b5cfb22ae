#pragma once

#include "core/io/formats/raster_stream.h"

namespace depthlens {

/// Whether the first bytes are those of MP4, QuickTime, Matroska or AVI.
bool is_video_container(Bytes start);

RasterStreamPtr open_video(const Path& path, Purpose purpose);

}  // namespace depthlens
