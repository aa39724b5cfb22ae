#pragma once

#include "core/io/formats/exif.h"
#include "core/io/recordings/photos/xmp.h"
#include "core/io/recordings/recording.h"

namespace depthlens {

// What a phone says about the depth in its photo.

/// Grey levels that run evenly from one disparity to another, in 1/m.
KnownEncoding disparity_levels(std::optional<double> lowest, std::optional<double> highest, const std::string& reason);

/// Whether the XMP is that of one of Apple's auxiliary pictures that holds depth.
bool describes_apple_depth(const Xmp& xmp);
KnownEncoding apple_encoding(const Xmp& xmp);

/// Whether it has a depth map of Google's GDepth or Dynamic Depth.
bool describes_google_depth(const Xmp& xmp);
KnownEncoding google_encoding(const Xmp& xmp, int bits);

/// The camera of the photo, which is `size` once it is upright: from the depth's calibration, or else from the focal
/// length. Without either it is assumed.
Camera portrait_camera(const Xmp& xmp, const Exif& exif, cv::Size size);

}  // namespace depthlens
