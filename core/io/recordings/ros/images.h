#pragma once

#include "core/io/recordings/ros/messages.h"

namespace depthlens::ros {

/// The picture of a message, in any of image_transport's encodings. Throws FormatError.
Raster decode_image(const ImageMessage& image);

}  // namespace depthlens::ros
