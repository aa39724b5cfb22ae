#pragma once

#include "core/io/raster_stream.h"

namespace depthlens {

/// Whether the first bytes are those of MP4, QuickTime, Matroska or AVI.
bool is_video_container(Bytes start);

/// Passes once over the file's packets, without decoding them, to count and place the frames.
RasterStreamPtr open_video(const Path& path, Purpose purpose);

}  // namespace depthlens
