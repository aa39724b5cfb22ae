#pragma once

#include "core/methods/alignment/edge_fit.h"

namespace depthlens {

enum class SearchRange {
    Near,  ///< a stale calibration: scales within 6 %
    Wide,  ///< two different lenses: scales from 0.6 to 1.6
};

/// Tries every shift up to an eighth of the width at each of many scales, turns and parallaxes, on small pictures.
/// Gives at most `count` distinct motions, the most promising first. `span` is the depth's inverse_depth_span.
std::vector<EdgeFit> search_motions(PooledEdges edges, ValueRange span, SearchRange range, size_t count,
                                    const Context& context = {});

}  // namespace depthlens
