#pragma once

#include "core/methods/synthesis/rig.h"

namespace depthlens {

/// A view to render from.
struct SynthesisSource {
    Texture picture;
    cv::Mat1f disparity;  ///< pixels per baseline; NaN where missing
    ViewChange change;    ///< from it to the new view
};

struct SynthesizedView {
    Texture picture;
    cv::Mat1f disparity;  ///< of the new view; a hole has its background's
    cv::Mat1b holes;      ///< 255 where no measured pixel landed
    cv::Mat1b guessed;    ///< the holes that come from missing depth, and not from the change of view
};

/// Depth-image-based rendering from one view, or from two of one size. Of the options, it reads `filling`, `grow`
/// and `soften`. For the view half-way along a rectified pair: `synthesize({left, disparity, {0.5}}, {}, {})`.
SynthesizedView synthesize(const SynthesisSource& first, const std::optional<SynthesisSource>& second,
                           const SynthesisOptions& options, const Context& context = {});

/// Whether `synthesize_frame` takes the frame's second view as a source.
bool uses_second_view(const Frame& frame, const ViewRig& rig, const SynthesisOptions& options);

/// Renders the frame's texture with `depth` for the rig's virtual camera.
SynthesizedView synthesize_frame(const Frame& frame, const DepthMap& depth, const ViewRig& rig,
                                 const SynthesisOptions& options, const Context& context = {});

/// For red and cyan glasses. The left eye gets the luma, so that red things do not vanish for one eye.
Texture anaglyph(const Texture& left, const Texture& right);

}  // namespace depthlens
