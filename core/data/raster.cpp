#include "core/data/raster.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace depthlens {

cv::Size checked_size(int64_t width, int64_t height) {
    if (width < 1 || height < 1) throw FormatError(fmt::format("the header gives an empty size, {}x{}", width, height));
    if (width > max_side || height > max_side || width * height > max_pixels) {
        throw FormatError(
            fmt::format("the header gives a size of {}x{}; the limits are {} pixels a side and {} megapixels", width,
                        height, max_side, max_pixels / 1'000'000));
    }
    return {static_cast<int>(width), static_cast<int>(height)};
}

void require_bytes(uint64_t needed, uint64_t present) {
    if (present >= needed) return;
    throw FormatError(
        fmt::format("the file is truncated: its header calls for at least {} bytes of data, and it has {}; "
                    "copy or export it again",
                    needed, present));
}

void swap_bytes(cv::Mat& samples) {
    const size_t size = samples.elemSize1();
    const size_t row_bytes = samples.cols * samples.elemSize();
    for (int y = 0; y < samples.rows; ++y) {
        uchar* row = samples.ptr(y);
        if (size == sizeof(uint16_t)) {
            for (uint16_t& word : std::span(samples.ptr<uint16_t>(y), row_bytes / size))
                word = static_cast<uint16_t>(word << 8 | word >> 8);
        } else {
            for (size_t i = 0; i < row_bytes; i += size) std::reverse(row + i, row + i + size);
        }
    }
}

}  // namespace depthlens
