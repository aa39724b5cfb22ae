#include "core/io/formats/colmap_map.h"

#include <charconv>
#include <cstring>
#include <optional>

#include "core/io/formats/file_stream.h"

namespace depthlens {
namespace {

struct ColmapHeader {
    int64_t sides[3]{};
    size_t length = 0;
};

std::optional<ColmapHeader> colmap_header(Bytes bytes) {
    const std::string_view text = as_text(bytes).substr(0, 64);
    ColmapHeader header;
    for (int64_t& side : header.sides) {
        const auto [end, error] = std::from_chars(text.data() + header.length, text.data() + text.size(), side);
        if (error != std::errc() || end == text.data() + text.size() || *end != '&') return std::nullopt;
        header.length = end + 1 - text.data();
    }
    return header;
}

}  // namespace

bool is_colmap_map(Bytes start) {
    return colmap_header(start).has_value();
}

Raster decode_colmap_map(Bytes bytes) {
    const std::optional<ColmapHeader> header = colmap_header(bytes);
    if (!header || header->sides[2] != 1)
        throw FormatError("this map of COLMAP's holds no depth; take one from depth_maps");
    const cv::Size size = checked_size(header->sides[0], header->sides[1]);
    require_bytes(sizeof(float) * size.area(), bytes.size() - header->length);
    cv::Mat1f depth(size);
    std::memcpy(depth.data, &bytes[header->length], sizeof(float) * size.area());
    // The photometric pass marks a miss with a negative number.
    return {.samples = cv::max(depth, 0), .bits = 0};
}

}  // namespace depthlens
