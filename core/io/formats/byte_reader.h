#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <string>

#include "core/data/raster.h"

namespace depthlens {

/// Reads numbers and texts in turn. Whatever reaches past the end is a FormatError.
class ByteReader {
public:
    explicit ByteReader(Bytes bytes, std::endian order = std::endian::little) : bytes_(bytes), order_(order) {}

    template <class Number>
    Number number() {
        std::array<uchar, sizeof(Number)> raw{};
        std::ranges::copy(take(raw.size()), raw.begin());
        if (order_ != std::endian::native) std::ranges::reverse(raw);
        return std::bit_cast<Number>(raw);
    }

    Bytes take(uint64_t count) {
        if (count > left()) throw FormatError("a record is damaged or truncated; copy or export the file again");
        position_ += count;
        return bytes_.subspan(position_ - count, count);
    }

    /// After its length, which has 32 bits.
    Bytes counted_bytes() { return take(number<uint32_t>()); }
    std::string counted_text() {
        const Bytes text = counted_bytes();
        return {text.begin(), std::ranges::find(text, 0)};
    }

    size_t position() const { return position_; }
    size_t left() const { return bytes_.size() - position_; }

private:
    Bytes bytes_;
    std::endian order_;
    size_t position_ = 0;
};

}  // namespace depthlens
