#pragma once

#include <functional>

#include "core/data/frame.h"
#include "core/data/raster.h"

namespace depthlens {

/// A photo as colour, turned as its tag says unless its depth was made from it as it is stored. Some programs that
/// make depth heed the tag and some do not; the shapes tell which, or else the edges. `depth` may be null, and gives
/// the depth's numbers, with NaN where missing. A tag that is not applied gets a note.
Texture oriented_like_its_depth(const Raster& photo, const std::function<cv::Mat1f()>& depth,
                                std::vector<std::string>& notes);

}  // namespace depthlens
