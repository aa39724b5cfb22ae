#pragma once

#include <optional>

#include "core/data/raster.h"

namespace depthlens {

/// What is used of a photo's EXIF data.
struct Exif {
    int orientation = 1;
    std::optional<double> focal_length_35mm;  ///< millimetres, of a lens with the same diagonal view on 36x24 film
};

/// From the TIFF header on. What is damaged is left at its default.
Exif read_exif(Bytes tiff);

}  // namespace depthlens
