#include "core/data/depth_map.h"

#include <algorithm>
#include <limits>

#include "core/base/parallel.h"
#include "core/data/level_kernels.h"

namespace depthlens {
namespace {

constexpr float not_a_number = std::numeric_limits<float>::quiet_NaN();

cv::Mat1f convert_valid(const DepthMap& map, bool inverts, float where_missing) {
    cv::Mat1f result(map.size());
    for (int y = 0; y < result.rows; ++y)
        convert_stored(map.stored[y], map.valid[y], result.cols, static_cast<float>(map.encoding.scale), inverts,
                       where_missing, result[y]);
    return result;
}

}  // namespace

DepthMap DepthMap::from_stored(cv::Mat1f stored, const DepthEncoding& encoding) {
    const float mark = encoding.invalid ? static_cast<float>(*encoding.invalid) : not_a_number;
    const bool is_distance = !encoding.near_is_large();
    const float lowest = is_distance ? 1e-20F : std::numeric_limits<float>::lowest();
    // Sensors write 65535 for "out of range", and renderers a huge distance for the sky.
    const float farthest = encoding.bits == 16 ? 65534.F : static_cast<float>(9e8 * encoding.scale);
    const float highest = is_distance ? farthest : std::numeric_limits<float>::max();

    cv::Mat1b valid(stored.size());
    const int width = stored.cols;
    for (int y = 0; y < stored.rows; ++y) {
        const float* row = stored[y];
        uchar* out = valid[y];
        for (int x = 0; x < width; ++x)
            out[x] = ((row[x] >= lowest) & (row[x] <= highest) & (row[x] != mark)) ? 255 : 0;
    }
    return {std::move(stored), valid, encoding};
}

cv::Mat1f DepthMap::values() const {
    return convert_valid(*this, false, not_a_number);
}

cv::Mat1f DepthMap::inverse_depth() const {
    return convert_valid(*this, !encoding.near_is_large(), 0);
}

DepthMap DepthMap::with_inverse_depth(const cv::Mat1f& changed, const cv::Mat1b& now_valid) const {
    const InverseDepthStorage storage{
        .scale = static_cast<float>(encoding.scale),
        .inverts = !encoding.near_is_large(),
        .missing = encoding.invalid ? static_cast<float>(*encoding.invalid) : not_a_number};
    DepthMap result{cv::Mat1f(size()), cv::Mat1b(size()), encoding};
    parallel_blocks(stored.rows, 64, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            std::copy_n(changed[y], stored.cols, result.stored[y]);
            std::copy_n(now_valid[y], stored.cols, result.valid[y]);
            store_inverse_depth(storage, stored[y], valid[y], stored.cols, result.stored[y], result.valid[y]);
        }
    });
    return result;
}

}  // namespace depthlens
