#pragma once

#include "core/methods/misalignment/edge_set.h"

namespace depthlens {

/// The space between a texture segment and the depth edge matched with it.
struct Gap {
    std::vector<cv::Point> pixels;  ///< whose centres lie in it; one may be listed twice
    float mean_width = 0;           ///< pixels
    Piece depth_span;               ///< the part of the depth edge that faces the segment
};

/// Section III-F. Joins each point of the texture segment to the nearest place on the depth edge, and collects the
/// pixels that those joins sweep over, except those within `margin` of the texture edge.
Gap gap_between(const EdgeSet& texture_edges, const Piece& texture_segment, const EdgeSet& depth_edges,
                const Piece& depth_piece, float margin);

}  // namespace depthlens
