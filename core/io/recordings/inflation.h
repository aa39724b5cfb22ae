#pragma once

#include <functional>
#include <vector>

#include "core/base/files.h"
#include "core/data/raster.h"

namespace depthlens {

enum class Compression { None, Bzip2, Lz4, Zstd };

/// The most that a chunk or a message of a recording may hold.
inline constexpr uint64_t largest_chunk = uint64_t{256} << 20;

/// Throws FormatError if the size is past that limit.
void check_chunk_size(uint64_t bytes);

/// Takes the inflated bytes, a piece at a time.
using ByteSink = std::function<void(Bytes)>;

/// Inflates as far as the data are whole. `more` gives the next piece, and an empty one at the end.
void inflate(Compression compression, const std::function<Bytes()>& more, const ByteSink& sink);

/// The same in memory, which grows only with what really comes. Throws FormatError once that passes `most` bytes.
std::vector<uchar> inflated(Compression compression, Bytes bytes, uint64_t most);

bool is_zstd(Bytes start);

}  // namespace depthlens
