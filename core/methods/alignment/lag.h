#pragma once

#include "core/methods/alignment/alignment.h"

namespace depthlens {

/// Successive frames. A pair without pictures stands for a frame that could not be read.
using Excerpt = std::vector<ColourAndDepth>;

inline constexpr int longest_lag = 5;  ///< frames

/// How many frames earlier the moment is that the depth shows, or NaN if too little moves to tell. The depth may be
/// out of place too.
double find_lag(std::span<const Excerpt> excerpts, const Context& context = {});

/// At most `most` pairs from all over the excerpts, each of a texture and the depth that comes `lag` frames later.
std::vector<ColourAndDepth> pairs_at_lag(std::span<const Excerpt> excerpts, int lag, size_t most);

}  // namespace depthlens
