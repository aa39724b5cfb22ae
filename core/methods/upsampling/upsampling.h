#pragma once

#include "core/data/method.h"

namespace depthlens {

/// `small` at the picture's size, with its steps on the colour's edges. Its holes stay holes, and a disparity grows
/// with the picture.
DepthMap upsample_by_colour(const Texture& texture, const DepthMap& small, const Context& context = {});

/// How far apart the measurements of a sparse map lie, in pixels; nothing for a map that is dense but for its holes.
std::optional<float> sparse_spacing(const cv::Mat1b& valid);

/// Interpolates between the measurements, which keep their numbers. It leaves missing what is far from all of them.
DepthMap complete_by_colour(const Texture& texture, const DepthMap& sparse, float spacing, const Context& context = {});

struct Densifying {
    bool upsample = true;  ///< a view's own depth, if it was recorded notably smaller
    bool complete = true;  ///< a sparse map
};

/// `depth` itself if there is nothing to do.
DepthPtr densified(const View& view, const DepthPtr& depth, Densifying wanted, StageCache& cache,
                   const Context& context = {});

}  // namespace depthlens
