#include "core/data/levels.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/base/parallel.h"
#include "core/base/value_range.h"
#include "core/data/level_kernels.h"

namespace depthlens {
namespace {

constexpr float wildest_level = 1e5F;  // keeps sums and squares finite

}  // namespace

Levels::Levels(const DepthMap& depth) : depth_(depth), values_(depth.stored) {
    const DepthEncoding& encoding = depth.encoding;
    if (encoding.bits == 8) {
        if (static_cast<size_t>(cv::countNonZero(depth.valid)) == depth.valid.total()) return;
    } else if (encoding.kind == DepthKind::Level) {
        gain_ = static_cast<float>(255 / encoding.full_scale());
    } else {
        inverse_ = !encoding.near_is_large();
        const ValueRange range = robust_range(inverse_ ? cv::Mat1f(1 / depth.stored) : depth.stored, depth.valid);
        origin_ = static_cast<float>(range.low);
        if (range.span() > 0) gain_ = static_cast<float>(std::min(255 / range.span(), 1e30));
    }
    values_ = cv::Mat1f(depth.size());
    for (int y = 0; y < values_.rows; ++y) {
        const float* stored = depth.stored[y];
        const uchar* valid = depth.valid[y];
        float* out = values_[y];
        for (int x = 0; x < values_.cols; ++x) {
            const float level = ((inverse_ ? 1 / stored[x] : stored[x]) - origin_) * gain_;
            out[x] = valid[x] ? std::clamp(level, -wildest_level, wildest_level) : 0;
        }
    }
}

DepthMap Levels::to_map(cv::Mat1f&& changed) const {
    const DepthEncoding& encoding = depth_.encoding;
    const LevelStorage storage{
        .unit = 1 / gain_,
        .origin = origin_,
        .is_inverse = inverse_,
        .lowest = encoding.near_is_large() ? std::numeric_limits<float>::lowest() : 1e-20F,
        .mark = static_cast<float>(encoding.invalid.value_or(std::numeric_limits<double>::infinity())),
        .mark_reach = encoding.is_integer() ? 0.5F : 0};
    DepthMap result{std::move(changed), depth_.valid, encoding};
    parallel_blocks(values_.rows, 64, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y)
            store_changed_levels(storage, values_[y], depth_.stored[y], depth_.valid[y], values_.cols,
                                 result.stored[y]);
    });
    return result;
}

}  // namespace depthlens
