#pragma once

#include "core/edges/edge_set.h"

namespace depthlens {

/// Eq. 4: the edge segment direction variation, the mean turn between successive edge units.
double esdv(const EdgeSet& edges, const Piece& segment);

/// T_ESDV: the same mean over every edge of the picture.
double mean_esdv(const EdgeSet& edges);

/// Section III-C and fig. 5: cuts chains into segments of `min_length` to `max_length` pixels, short where they
/// curve. What is left over at a chain's end, and shorter than `min_length`, is dropped.
std::vector<Piece> segment_edges(const EdgeSet& edges, int min_length, int max_length);

}  // namespace depthlens
