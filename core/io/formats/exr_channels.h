#pragma once

#include <string>
#include <vector>

#include "core/data/raster.h"

namespace depthlens {

/// A channel of an OpenEXR file.
struct ExrChannel {
    int part = 0;
    std::string part_name;  ///< empty in a file of one part
    std::string name;       ///< with its layer, as in "ViewLayer.Depth.Z"
};

/// Channels of one part: a single one; blue, green and red; or Y, RY and BY. Throws FormatError if none will do.
std::vector<ExrChannel> choose_exr_channels(const std::vector<ExrChannel>& all, Purpose purpose);

}  // namespace depthlens
