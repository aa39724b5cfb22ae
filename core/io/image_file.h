#pragma once

#include "core/io/files.h"
#include "core/io/raster.h"

namespace depthlens {

/// Reads a picture in whichever format its first bytes announce. Throws InputError.
Raster read_raster(const Path& path);

/// The same from memory. Throws FormatError.
Raster decode_raster(Bytes bytes);

/// Writes 8-bit or 16-bit samples as a PNG, atomically. Throws InputError, also if the name does not end in .png.
void write_png(const Path& path, const cv::Mat& samples);

}  // namespace depthlens
