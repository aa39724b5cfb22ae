#pragma once

#include "core/base/context.h"
#include "core/methods/upsampling/sample_grid.h"

namespace depthlens {

/// The inverse depth of each of the picture's pixels; NaN where no sample is within two cells. The samples round a cell
/// are grouped into surfaces, and a pixel takes the one that is close and alike in colour, never a blend of two.
cv::Mat1f interpolate_by_colour(const Texture& texture, const SampleGrid& grid, const Context& context);

}  // namespace depthlens
