#include "core/io/formats/bmp.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "core/io/formats/file_stream.h"

namespace depthlens {
namespace {

constexpr size_t file_header = 14;
constexpr uint32_t os2_header = 12;

enum class Compression : uint32_t { None = 0, Rle8 = 1, Rle4 = 2, Masks = 3, AlphaMasks = 6 };

struct Header {
    explicit Header(Bytes bytes) : length(little_endian(bytes, file_header, 4)) {
        const bool os2 = length == os2_header;
        const int64_t height = static_cast<int32_t>(os2 ? little_endian(bytes, 20, 2) : little_endian(bytes, 22, 4));
        size = checked_size(little_endian(bytes, 18, os2 ? 2 : 4), std::abs(height));
        bottom_up = height > 0;
        bits = little_endian(bytes, os2 ? 24 : 28, 2);
        if (!os2) compression = static_cast<Compression>(little_endian(bytes, 30, 4));
    }

    bool has_runs() const {
        return (compression == Compression::Rle8 && bits == 8) || (compression == Compression::Rle4 && bits == 4);
    }
    bool has_masks() const {
        return (compression == Compression::Masks || compression == Compression::AlphaMasks) && bits >= 16;
    }
    size_t row_bytes() const { return (size.width * bits + 31) / 32 * 4; }

    uint32_t length;
    cv::Size size;
    bool bottom_up = true;
    size_t bits = 0;
    Compression compression = Compression::None;
};

uchar packed_index(const uchar* row, size_t x, size_t bits) {
    return row[x * bits / 8] >> (8 - bits - x * bits % 8) & ((1 << bits) - 1);
}

cv::Mat1b expand_runs(Bytes data, const Header& header) {
    constexpr int end_of_row = 0, end_of_picture = 1, jump = 2;
    // Jumps can leave most of a picture unwritten, so only a wild ratio is refused.
    require_bytes(header.size.area() / 32768, data.size());
    cv::Mat1b indices(header.size, 0);
    int64_t x = 0, y = 0;
    const auto put = [&](uchar index) {
        if (x < indices.cols) indices(static_cast<int>(y), static_cast<int>(x)) = index;
        ++x;
    };
    const auto take = [&](size_t count) {
        if (data.size() < count) throw FormatError("the BMP data is truncated; copy or export it again");
        return std::exchange(data, data.subspan(count)).data();
    };
    while (y < indices.rows) {
        const uchar* code = take(2);
        if (code[0] > 0) {
            for (size_t i = 0; i < code[0]; ++i) put(packed_index(code + 1, i % (8 / header.bits), header.bits));
        } else if (code[1] == end_of_row) {
            x = 0;
            ++y;
        } else if (code[1] == end_of_picture) {
            break;
        } else if (code[1] == jump) {
            const uchar* step = take(2);
            x += step[0];
            y += step[1];
        } else {
            const uchar* literal = take((code[1] * header.bits + 15) / 16 * 2);
            for (size_t i = 0; i < code[1]; ++i) put(packed_index(literal, i, header.bits));
        }
    }
    return indices;
}

cv::Mat1b unpack_indices(Bytes data, const Header& header) {
    cv::Mat1b indices(header.size);
    for (int y = 0; y < indices.rows; ++y) {
        const uchar* row = &data[y * header.row_bytes()];
        for (int x = 0; x < indices.cols; ++x) indices(y, x) = packed_index(row, x, header.bits);
    }
    return indices;
}

/// One channel if the palette is grey.
cv::Mat apply_palette(const cv::Mat1b& indices, Bytes palette, const Header& header) {
    const size_t entry = header.length == os2_header ? 3 : 4;
    const size_t count = std::min(size_t{1} << header.bits, palette.size() / entry);
    if (count == 0) throw FormatError("the BMP's palette is missing; copy or export it again");
    std::vector<cv::Mat> planes(3);
    cv::Mat1b tables(3, 256, uchar{0});
    for (int channel = 0; channel < 3; ++channel) {
        for (size_t i = 0; i < count; ++i) tables[channel][i] = palette[i * entry + channel];
        cv::LUT(indices, tables.row(channel), planes[channel]);
    }
    if (std::equal(tables[0], tables[2], tables[1])) return planes[0];
    cv::Mat colour;
    cv::merge(planes, colour);
    return colour;
}

cv::Mat unpack_colours(Bytes data, const Header& header, const std::array<uint32_t, 3>& masks) {
    const size_t step = header.bits / 8;
    cv::Mat3b colours(header.size, cv::Vec3b());
    for (int channel = 0; channel < 3; ++channel) {
        const uint32_t mask = masks[channel];
        if (mask == 0) continue;
        const int shift = std::countr_zero(mask);
        const double scale = 255.0 / (mask >> shift);
        for (int y = 0; y < colours.rows; ++y) {
            const uchar* pixel = &data[y * header.row_bytes()];
            for (int x = 0; x < colours.cols; ++x, pixel += step) {
                uint32_t value = 0;
                for (size_t i = 0; i < step; ++i) value |= uint32_t{pixel[i]} << (8 * i);
                colours(y, x)[channel] = cv::saturate_cast<uchar>(((value & mask) >> shift) * scale);
            }
        }
    }
    return colours;
}

std::array<uint32_t, 3> blue_green_red_masks(Bytes bytes, const Header& header) {
    if (header.has_masks())
        return {little_endian(bytes, 62, 4), little_endian(bytes, 58, 4), little_endian(bytes, 54, 4)};
    if (header.bits == 16) return {0x1F, 0x3E0, 0x7C00};
    return {0xFF, 0xFF00, 0xFF0000};
}

}  // namespace

bool is_bmp(Bytes bytes) {
    if (bytes.size() < file_header + 4 || !as_text(bytes).starts_with("BM")) return false;
    const uint32_t length = little_endian(bytes, file_header, 4);
    return length == os2_header || (length >= 40 && length <= 124);
}

Raster decode_bmp(Bytes bytes) {
    const Header header(bytes);
    const bool known_bits = header.bits == 24 || (std::has_single_bit(header.bits) && header.bits <= 32);
    if (!known_bits || (header.compression != Compression::None && !header.has_runs() && !header.has_masks())) {
        throw FormatError(fmt::format("a BMP of {} bits with compression {} is not supported; save it as PNG",
                                      header.bits, static_cast<uint32_t>(header.compression)));
    }
    const size_t header_end = file_header + header.length;
    const size_t start = little_endian(bytes, 10, 4);
    if (start < header_end) throw FormatError("the BMP header is damaged; copy or export it again");
    require_bytes(start + (header.has_runs() ? 0 : header.row_bytes() * header.size.height), bytes.size());

    const Bytes data = bytes.subspan(start);
    Raster raster;
    if (header.bits > 8) {
        raster.samples = unpack_colours(data, header, blue_green_red_masks(bytes, header));
    } else {
        raster.samples = apply_palette(header.has_runs() ? expand_runs(data, header) : unpack_indices(data, header),
                                       bytes.subspan(header_end, start - header_end), header);
    }
    if (header.bottom_up) cv::flip(raster.samples, raster.samples, 0);
    return raster;
}

}  // namespace depthlens
