#pragma once

#include <opencv2/core/hal/intrin.hpp>

#include <cstring>

namespace depthlens {

/// Four bytes from any address. OpenCV's own load reads them as an int, which must be aligned.
inline cv::v_float32x4 four_floats(const uchar* bytes) {
    int word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return cv::v_cvt_f32(cv::v_reinterpret_as_s32(cv::v_load_expand_q(reinterpret_cast<const uchar*>(&word))));
}

}  // namespace depthlens
