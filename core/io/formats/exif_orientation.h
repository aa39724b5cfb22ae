#pragma once

#include "core/data/raster.h"

namespace depthlens {

/// The orientation, 1 to 8, in a block of EXIF data, with or without JPEG's "Exif" before it. 1 if it states none.
int orientation_in_exif(Bytes exif);

}  // namespace depthlens
