#pragma once

#include "core/io/formats/raster_stream.h"

namespace depthlens {

/// Reads a picture in whichever format its first bytes announce. Throws InputError.
Raster read_raster(const Path& path, Purpose purpose = Purpose::Depth);

/// The same for a picture inside another file. Throws FormatError.
Raster decode_raster(Bytes bytes, Purpose purpose = Purpose::Depth);

/// Whether a file's first 64 bytes announce a format that `read_raster` reads.
bool is_picture(Bytes start);

/// Writes 8-bit or 16-bit samples as a PNG, atomically. Throws InputError, also if the name does not end in .png.
void write_png(const Path& path, const cv::Mat& samples);

}  // namespace depthlens
