#pragma once

#include "core/data/raster.h"
#include "core/video/ffmpeg.h"

namespace depthlens {

/// Whether a packet holds only what other frames are predicted from, as VP8's and VP9's alternate reference frames do.
bool is_never_shown(AVCodecID codec, Bytes packet);

}  // namespace depthlens
