#include "core/io/formats/png_text.h"

#include <zlib.h>

#include "core/io/formats/byte_reader.h"
#include "core/io/formats/file_stream.h"
#include "core/io/formats/png.h"

namespace depthlens {
namespace {

constexpr size_t png_header_bytes = 33;

std::string png_number(size_t value) {
    return {static_cast<char>(value >> 24), static_cast<char>(value >> 16), static_cast<char>(value >> 8),
            static_cast<char>(value)};
}

std::string text_chunk_start(std::string_view keyword) {
    return std::string("tEXt").append(keyword).append(1, '\0');
}

}  // namespace

void add_png_text(std::vector<uchar>& png, std::string_view keyword, std::string_view text) {
    const std::string content = text_chunk_start(keyword).append(text);
    const std::string chunk = png_number(content.size() - 4) + content +
                              png_number(crc32_z(0, reinterpret_cast<const uchar*>(content.data()), content.size()));
    png.insert(png.begin() + png_header_bytes, chunk.begin(), chunk.end());
}

std::optional<std::string> first_png_text(const Path& path, std::string_view keyword) {
    const std::vector<uchar> start = read_file(path, 0, 4096);
    const std::string wanted = text_chunk_start(keyword);
    if (!is_png(start) || start.size() < png_header_bytes + 4 + wanted.size()) return std::nullopt;
    const size_t length = ByteReader(Bytes(start).subspan(png_header_bytes), std::endian::big).number<uint32_t>();
    const std::string_view content = as_text(start).substr(png_header_bytes + 4, 4 + length);
    return content.starts_with(wanted) ? std::optional(std::string(content.substr(wanted.size()))) : std::nullopt;
}

}  // namespace depthlens
