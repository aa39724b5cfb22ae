#pragma once

#include "core/data/method.h"
#include "core/methods/alignment/alignment.h"

namespace depthlens {

/// Of the input's frame alone, which must have a texture. It is cached.
std::shared_ptr<const Alignment> frame_alignment(const MethodInput& input, const Context& context = {});

struct SequenceAlignment {
    Alignment alignment;  ///< with the lag allowed for
    double lag = NAN;     ///< frames; above 0 if the depth shows an earlier moment; NaN if too little moves to tell
};

/// One answer for all frames of the input's sequence; null for a single frame. It is cached.
std::shared_ptr<const SequenceAlignment> sequence_alignment(const MethodInput& input, const Context& context = {});

/// Why nothing was found, as a sentence.
std::string why_not_found(const Alignment& alignment);

struct Arrow {
    cv::Point2f from, to;
};

/// The move at a grid of measured pixels.
std::vector<Arrow> arrows_of(const DepthMotion& motion, const DepthMap& depth);

}  // namespace depthlens
