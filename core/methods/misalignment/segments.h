#pragma once

#include "core/methods/misalignment/edge_set.h"

namespace depthlens {

/// T_ESDV: eq. 4's edge segment direction variation, the mean turn between successive edge units, over every edge.
double mean_esdv(const EdgeSet& edges);

/// Section III-C and fig. 5: cuts chains into segments of `min_length` to `max_length` pixels, short where they
/// curve. What is left over at a chain's end, and shorter than `min_length`, is dropped.
std::vector<Piece> segment_edges(const EdgeSet& edges, int min_length, int max_length);

}  // namespace depthlens
