#include "core/io/formats/sintel.h"

#include <bit>
#include <cstring>

#include "core/io/formats/file_stream.h"

namespace depthlens {

bool is_dpt(Bytes bytes) {
    return as_text(bytes).starts_with("PIEH");
}

Raster decode_dpt(Bytes bytes) {
    constexpr size_t header = 12;
    const cv::Size size = checked_size(little_endian(bytes, 4, 4), little_endian(bytes, 8, 4));
    const size_t length = sizeof(float) * size.area();
    require_bytes(length, bytes.size() - header);
    if (bytes.size() == header + 2 * length) throw FormatError("this is optical flow, not depth; choose the .dpt file");
    cv::Mat samples(size, CV_32F);
    std::memcpy(samples.data, &bytes[header], length);
    if constexpr (std::endian::native == std::endian::big) swap_bytes(samples);
    return {.samples = samples, .bits = 0};
}

}  // namespace depthlens
