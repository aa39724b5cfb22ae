#include "core/refine/levels.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/model/parallel.h"
#include "core/model/value_range.h"

namespace depthlens {
namespace {

constexpr float wildest_level = 1e5F;  // keeps sums and squares finite
constexpr float least_change = 1e-4F;  // levels; less is rounding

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

DepthMap Levels::to_map(const cv::Mat1f& changed) const {
    const DepthEncoding& encoding = depth_.encoding;
    const float mark = static_cast<float>(encoding.invalid.value_or(std::numeric_limits<double>::infinity()));
    const float mark_reach = encoding.is_integer() ? 0.5F : 0;  // what a file would round to the mark
    const float lowest = encoding.near_is_large() ? std::numeric_limits<float>::lowest() : 1e-20F;
    DepthMap result{cv::Mat1f(depth_.size()), depth_.valid, encoding};
    parallel_blocks(changed.rows, 64, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            const float* before = values_[y];
            const float* after = changed[y];
            const float* stored = depth_.stored[y];
            const uchar* valid = depth_.valid[y];
            float* out = result.stored[y];
            // Copies, which the compiler need not read again after each store.
            const float origin = origin_, unit = 1 / gain_, missing = mark, reach = mark_reach, least = lowest;
            const int width = changed.cols;
            for (int x = 0; x < width; ++x) out[x] = after[x] * unit + origin;
            if (inverse_) {
                for (int x = 0; x < width; ++x) out[x] = 1 / out[x];
            }
            for (int x = 0; x < width; ++x) {
                const float fresh = out[x], old = stored[x];
                const bool usable = (fresh >= least) & (fresh <= std::numeric_limits<float>::max()) &
                                    (std::abs(fresh - missing) > reach);
                out[x] = usable & (valid[x] != 0) & (std::abs(after[x] - before[x]) > least_change) ? fresh : old;
            }
        }
    });
    return result;
}

}  // namespace depthlens
