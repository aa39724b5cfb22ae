#include "core/geometry/warp_kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/geometry/warp_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

constexpr int taps = 6, phases = 32;
constexpr float nothing = -std::numeric_limits<float>::infinity();

using Weights = std::array<float, taps>;

std::array<Weights, phases> computed_lanczos_weights() {
    const auto sinc = [](double x)
                          HWY_ATTR { return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x); };
    std::array<Weights, phases> all{};
    for (int phase = 0; phase < phases; ++phase) {
        float sum = 0;
        for (int tap = 0; tap < taps; ++tap) {
            const double x = tap - 2 - 1.0 * phase / phases;
            sum += all[phase][tap] = static_cast<float>(sinc(x) * sinc(x / 3));
        }
        for (float& weight : all[phase]) weight *= 1 / sum;
    }
    return all;
}

const std::array<Weights, phases>& lanczos_weights() {
    static const std::array<Weights, phases> weights = computed_lanczos_weights();
    return weights;
}

/// Within 0..end. NaN becomes 0.
template <class Tag>
HWY_INLINE hn::Vec<Tag> within(Tag d, hn::Vec<Tag> x, int end) {
    return Min(IfThenElseZero(x > Zero(d), x), splat(d, end));
}

/// Draws a row as a chain of line segments, broken at depth edges, so that slanted surfaces get no cracks.
class RowDrawing {
public:
    RowDrawing(const float* source, RowShift shift, WarpScratch& scratch, float* moved)
        : source_(source),
          width_(scratch.width),
          edge_(shift.edge_step),
          places_(scratch.places.data()),
          pixels_(scratch.pixels.data()),
          moved_(moved) {
        for_each_vector<float>(width_, [&](auto d, ptrdiff_t x) HWY_ATTR {
            // Eq. 1 of the 3VQM paper.
            const auto place = Iota(d, static_cast<float>(x)) + splat(d, shift.offset) -
                               splat(d, shift.baselines) * load(d, source + x);
            store(place, places_ + x);
            store(Ceil(within(d, place, width_)), pixels_ + x);
            store(splat(d, nothing), moved + x);
        });
    }

    void draw() const {
        draw_flat(places_[0] - 0.5F, places_[0], source_[0]);
        for_each_vector<float>(width_ - 1, [&](auto d, ptrdiff_t x) HWY_ATTR {
            if (draw_together(d, x)) return;
            for (size_t i = 0; i < Lanes(d); ++i) draw_segment(x + static_cast<ptrdiff_t>(i));
        });
        draw_flat(places_[width_ - 1], places_[width_ - 1] + 0.5F, source_[width_ - 1]);
    }

private:
    HWY_INLINE void draw_flat(float from, float to, float disparity) const {
        const auto pixel_from = [end = static_cast<float>(width_)](float x)
                                    HWY_ATTR { return static_cast<int>(std::ceil(std::min(end, std::max(0.F, x)))); };
        for (int x = pixel_from(from), stop = pixel_from(to); x < stop; ++x) moved_[x] = std::max(moved_[x], disparity);
    }

    /// The segment from pixel x to the next.
    HWY_INLINE void draw_segment(ptrdiff_t x) const {
        const float left = places_[x], right = places_[x + 1], start = source_[x], rise = source_[x + 1] - start;
        if (std::abs(rise) > edge_) {
            draw_flat(left, left + 0.5F, start);
            draw_flat(right - 0.5F, right, source_[x + 1]);
            return;
        }
        // Such a segment is at most two pixels long.
        for (const int to : {pixels_[x], pixels_[x] + 1}) {
            if (to < pixels_[x + 1])
                moved_[to] = std::max(moved_[to], start + rise * (static_cast<float>(to) - left) / (right - left));
        }
    }

    /// Mostly a vector's worth of segments cover one pixel each.
    template <class Tag>
    HWY_INLINE bool draw_together(Tag d, ptrdiff_t x) const {
        const auto to = load(d, pixels_ + x), start = load(d, source_ + x), rise = load(d, source_ + x + 1) - start;
        if (!AllTrue(d, And(load(d, pixels_ + x + 1) == to + splat(d, 1), Abs(rise) <= splat(d, edge_)))) return false;
        const auto left = load(d, places_ + x), before = load(d, moved_ + pixels_[x]);
        const auto value = start + rise * (to - left) / (load(d, places_ + x + 1) - left);
        store(IfThenElse(before < value, value, before), moved_ + pixels_[x]);
        return true;
    }

    const float* source_;
    int width_;
    float edge_;
    float* places_;
    int32_t* pixels_;
    float* moved_;
};

/// Filters the channels that lie side by side from `first_tap` on.
template <class Tag>
HWY_INLINE void resample(Tag d, const float* first_tap, const Weights& weights, uint8_t* to) {
    const auto term = [&](ptrdiff_t tap) HWY_ATTR { return load(d, first_tap + 3 * tap) * splat(d, weights[tap]); };
    store(NearestInt((term(0) + term(1) + term(2)) + (term(3) + term(4) + term(5))), to);
}

void warp_row(ViewRow<const uint8_t, const float> source, RowShift shift, WarpScratch& scratch,
              ViewRow<uint8_t, float> target) {
    const std::array<Weights, phases>& lanczos = lanczos_weights();
    RowDrawing(source.disparity, shift, scratch, target.disparity).draw();

    constexpr ptrdiff_t margin = ptrdiff_t{3} * WarpScratch::margin;
    const ptrdiff_t channels = ptrdiff_t{3} * scratch.width;
    float* colours = scratch.colours.data() + margin;
    for_each_vector<float>(channels,
                           [&](auto d, ptrdiff_t i) HWY_ATTR { store(load(d, source.colours + i), colours + i); });
    for (ptrdiff_t i = 0; i < margin; ++i) {
        colours[i - margin] = colours[i % 3];
        colours[channels + i] = colours[channels - 3 + i % 3];
    }

    int32_t* fine = scratch.pixels.data();  // where each colour comes from, in phases; -1 for none
    uint8_t* resampled = scratch.resampled.data();
    const auto first_tap = [&](ptrdiff_t x) HWY_ATTR { return colours + ptrdiff_t{3} * (fine[x] / phases - 2); };
    const auto nearest = [&](ptrdiff_t x) HWY_ATTR { return source.guessed + (fine[x] + phases / 2) / phases; };
    for_each_vector<float>(scratch.width, [&](auto d, ptrdiff_t start) HWY_ATTR {
        const hn::RebindToSigned<decltype(d)> whole;
        constexpr ptrdiff_t count = hn::MaxLanes(decltype(d)());
        const auto moved = load(d, target.disparity + start);
        const auto is_empty = moved == splat(d, nothing);
        const auto from =
            Iota(d, static_cast<float>(start)) - splat(d, shift.offset) + splat(d, shift.baselines) * moved;
        const auto places = IfThenElse(RebindMask(whole, is_empty), splat(whole, -1),
                                       NearestInt(within(d, from, scratch.width - 1) * splat(d, phases)));
        store(places, fine + start);
        store(IfThenElse(is_empty, splat(d, NAN), moved), target.disparity + start);
        // On a surface that faces the camera, they all share their weights.
        if (fine[start] >= 0 &&
            AllTrue(whole, places == splat(whole, fine[start]) + Iota(whole, 0) * splat(whole, phases))) {
            for (ptrdiff_t i = 0; i < 3 * count; i += count)
                resample(d, first_tap(start) + i, lanczos[fine[start] % phases], resampled + 3 * start + i);
            std::copy_n(nearest(start), count, target.guessed + start);
            return;
        }
        for (ptrdiff_t x = start; x < start + count; ++x) {
            if (fine[x] < 0)
                std::fill_n(resampled + 3 * x, 3, 0);
            else
                resample(Widest<float, 4>(), first_tap(x), lanczos[fine[x] % phases], resampled + 3 * x);
            target.guessed[x] = fine[x] < 0 ? 0 : *nearest(x);
        }
    });
    std::copy_n(resampled, channels, target.colours);
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(warp_row);
void warp_row(ViewRow<const uint8_t, const float> source, RowShift shift, WarpScratch& scratch,
              ViewRow<uint8_t, float> target) {
    HWY_DYNAMIC_DISPATCH(warp_row)(source, shift, scratch, target);
}

}  // namespace depthlens
#endif
