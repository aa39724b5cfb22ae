#pragma once

#include "core/data/raster.h"
#include "core/methods/coding/multiview/coded_group.h"

// The bytes of a multiview file's parts, as docs/formats.md describes them. Parsing throws FormatError.

namespace depthlens {

std::vector<uchar> header_bytes(const MultiviewHeader& header);
MultiviewHeader parse_header(Bytes bytes);

std::vector<uchar> group_bytes(const CodedGroup& group, const MultiviewHeader& header, int index);
CodedGroup parse_group(Bytes bytes, const MultiviewHeader& header, int index);

/// What a view's choice of blocks and its shade take up in its group.
size_t block_map_size(const CodedView& view);

}  // namespace depthlens
