#include "core/data/levels.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <limits>
#include <vector>

#include "core/base/parallel.h"
#include "core/base/value_range.h"
#include "core/base/vectorised.h"

namespace depthlens {
namespace {

constexpr float wildest_level = 1e5F;  // keeps sums and squares finite
constexpr float least_change = 1e-4F;  // levels; less is rounding

/// The stored numbers that read as a measurement.
struct Storable {
    float lowest;
    float mark;        ///< of a missing pixel
    float mark_reach;  ///< what a file would round to the mark
};

/// Replaces each new level in `row` by its `fresh` stored number, or by the `old` one.
DEPTHLENS_VECTORISED void store_changes(Storable storable, const float* old_levels, const float* old,
                                        const std::vector<float>& fresh, const uchar* valid, float* row) {
    for (size_t x = 0; x < fresh.size(); ++x) {
        const float number = fresh[x], kept = old[x];
        const float from_mark = std::abs(number - storable.mark), change = std::abs(row[x] - old_levels[x]);
        const bool usable = (number >= storable.lowest) & (number <= FLT_MAX) & (from_mark > storable.mark_reach);
        row[x] = (usable & (valid[x] != 0) & (change > least_change)) ? number : kept;
    }
}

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
    const Storable storable{
        .lowest = encoding.near_is_large() ? std::numeric_limits<float>::lowest() : 1e-20F,
        .mark = static_cast<float>(encoding.invalid.value_or(std::numeric_limits<double>::infinity())),
        .mark_reach = encoding.is_integer() ? 0.5F : 0};
    DepthMap result{std::move(changed), depth_.valid, encoding};
    parallel_blocks(values_.rows, 64, {}, [&](int begin, int end) {
        const int width = values_.cols;
        const float unit = 1 / gain_, origin = origin_;
        std::vector<float> fresh(width);
        for (int y = begin; y < end; ++y) {
            float* levels = result.stored[y];
            for (int x = 0; x < width; ++x) fresh[x] = levels[x] * unit + origin;
            if (inverse_) {
                for (float& number : fresh) number = 1 / number;
            }
            store_changes(storable, values_[y], depth_.stored[y], fresh, depth_.valid[y], levels);
        }
    });
    return result;
}

}  // namespace depthlens
