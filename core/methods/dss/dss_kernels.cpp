#include "core/methods/dss/dss_kernels.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/dss/dss_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

void blur_for_halving(const uint8_t* above, const uint8_t* row, const uint8_t* below, int width, double* scratch,
                      uint8_t* blurred) {
    // In single precision a few pixels would round the other way.
    const double side = std::exp(-2.0), gain = 1 / ((1 + 2 * side) * (1 + 2 * side));
    for_each_vector<double>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const hn::Rebind<int32_t, decltype(d)> whole;
        store(PromoteTo(d, load(whole, row + x)) +
                  splat(d, side) * PromoteTo(d, load(whole, above + x) + load(whole, below + x)),
              scratch + x + 1);
    });
    for_each_vector<double>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const hn::Rebind<int32_t, decltype(d)> whole;
        const auto twice = splat(d, 2 * gain) * (load(d, scratch + x + 1) +
                                                 splat(d, side) * (load(d, scratch + x) + load(d, scratch + x + 2)));
        store(hn::ShiftRight<1>(DemoteTo(whole, twice) + splat(whole, 1)), blurred + x);
    });
}

void bicubic_of_rows(std::array<const uint8_t*, halving_taps> rows, int width, uint8_t* filtered) {
    constexpr std::array weights{-3, -9, 29, 111};  // of 256, from the outermost pair in
    for_each_vector<int32_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        auto sum = splat(d, 128);
        for (size_t i = 0; i < weights.size(); ++i)
            sum += (load(d, rows[i] + x) + load(d, rows[halving_taps - 1 - i] + x)) * splat(d, weights[i]);
        store(hn::ShiftRight<8>(sum), filtered + x);
    });
}

void gradients_and_orientations(GradientRun run, int count, float* magnitudes, int32_t* bins) {
    for_each_vector<float>(count, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto gx = splat(d, run.gain_x) * (load(d, run.right + x) - load(d, run.left + x));
        const auto gy = splat(d, run.gain_y) * (load(d, run.below + x) - load(d, run.above + x));
        const auto xx = gx * gx, yy = gy * gy, zero = Zero(d), one = splat(d, 1), three = splat(d, 3);
        store(Sqrt(xx + yy), magnitudes + x);
        // No arctangent: the squared tangents of 30 and 60 degrees are 1/3 and 3.
        const auto steepness = IfThenElseZero(three * yy > xx, one) + IfThenElseZero(yy > three * xx, one);
        const auto leftward = IfThenElse(gy > zero, splat(d, 11) - steepness, splat(d, no_orientation));
        const auto from_zero = IfThenElse(gx > zero, splat(d, 6) + steepness, leftward);
        const auto below_zero = IfThenElse(gx < zero, steepness, splat(d, 5) - steepness);
        store(IfThenElse(gy < zero, below_zero, from_zero), bins + x);
    });
}

MomentBlock moment_powers(const float* strip, ptrdiff_t stride, int width, const MomentBlock& basis) {
    MomentBlock powers{};
    for_each_part<float, moment_side>([&](auto d, ptrdiff_t q) HWY_ATTR {
        for (int left = 0; left + moment_side <= width; left += moment_side) {
            auto across = zeros<moment_side>(d);
            for (int y = 0; y < moment_side; ++y) {
                for (int x = 0; x < moment_side; ++x)
                    across[y] += splat(d, strip[y * stride + left + x]) * load(d, &basis[x][q]);
            }
            for (int p = 0; p < moment_side; ++p) {
                auto moments = Zero(d);
                for (int y = 0; y < moment_side; ++y) moments += splat(d, basis[y][p]) * across[y];
                store(load(d, &powers[p][q]) + moments * moments, &powers[p][q]);
            }
        }
    });
    return powers;
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(blur_for_halving);
void blur_for_halving(const uint8_t* above, const uint8_t* row, const uint8_t* below, int width, double* scratch,
                      uint8_t* blurred) {
    HWY_DYNAMIC_DISPATCH(blur_for_halving)(above, row, below, width, scratch, blurred);
}

HWY_EXPORT(bicubic_of_rows);
void bicubic_of_rows(std::array<const uint8_t*, halving_taps> rows, int width, uint8_t* filtered) {
    HWY_DYNAMIC_DISPATCH(bicubic_of_rows)(rows, width, filtered);
}

HWY_EXPORT(gradients_and_orientations);
void gradients_and_orientations(GradientRun run, int count, float* magnitudes, int32_t* bins) {
    HWY_DYNAMIC_DISPATCH(gradients_and_orientations)(run, count, magnitudes, bins);
}

HWY_EXPORT(moment_powers);
MomentBlock moment_powers(const float* strip, ptrdiff_t stride, int width, const MomentBlock& basis) {
    return HWY_DYNAMIC_DISPATCH(moment_powers)(strip, stride, width, basis);
}

}  // namespace depthlens
#endif
