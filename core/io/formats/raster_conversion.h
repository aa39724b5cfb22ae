#pragma once

#include <optional>

#include "core/data/frame.h"
#include "core/data/raster.h"

namespace depthlens {

/// As 8-bit colour.
Texture to_texture(const Raster& raster);

/// 255 where the picture is at its brightest, whether that is 1, 255 or any other number above 0.
cv::Mat1b to_mask(const Raster& raster);

/// The one channel of a grey picture, even if it was saved as three. Nothing for a picture in colour.
std::optional<cv::Mat> grey_samples(const Raster& raster);

/// Turned and mirrored as an EXIF orientation says.
cv::Mat upright(const cv::Mat& picture, int orientation);

}  // namespace depthlens
