#include "core/methods/dss/pyramid.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"

namespace depthlens {
namespace {

constexpr int taps = 8, taps_before = 3;

/// A 3x3 Gaussian of sigma 0.5 with zeros outside. In single precision a few pixels would round the other way.
DEPTHLENS_VECTORISED void blur_row(const uchar* above, const uchar* row, const uchar* below, int width,
                                   double* __restrict scratch, uchar* __restrict out) {
    const double side = std::exp(-2.0), gain = 1 / ((1 + 2 * side) * (1 + 2 * side));
    for (int x = 0; x < width; ++x) scratch[x + 1] = row[x] + side * (above[x] + below[x]);
    for (int x = 0; x < width; ++x) {
        const double twice = 2 * gain * (scratch[x + 1] + side * (scratch[x] + scratch[x + 2]));
        out[x] = static_cast<uchar>((static_cast<int>(twice) + 1) >> 1);
    }
}

/// The taps (-3, -9, 29, 111, 111, 29, -9, -3) / 256, given the sums of the pairs from the outermost in.
inline uchar bicubic(int first, int second, int third, int fourth) {
    return static_cast<uchar>(std::clamp((111 * fourth + 29 * third - 9 * second - 3 * first + 128) >> 8, 0, 255));
}

DEPTHLENS_VECTORISED void halve_down(std::array<const uchar*, taps> r, int width, uchar* __restrict out) {
    for (int x = 0; x < width; ++x)
        out[x] = bicubic(r[0][x] + r[7][x], r[1][x] + r[6][x], r[2][x] + r[5][x], r[3][x] + r[4][x]);
}

DEPTHLENS_VECTORISED void halve_across(const uchar* padded, ptrdiff_t count, uchar* __restrict out) {
    for (ptrdiff_t x = 0; x < count; ++x) {
        const uchar* p = padded + 2 * x;
        out[x] = bicubic(p[0] + p[7], p[1] + p[6], p[2] + p[5], p[3] + p[4]);
    }
}

int mirrored(int index, int length) {
    return cv::borderInterpolate(index, length, cv::BORDER_REFLECT);
}

}  // namespace

cv::Mat1b next_dss_scale(const cv::Mat1b& image, const Context& context) {
    const int width = image.cols, height = image.rows;
    cv::Mat1b half((height + 1) / 2, (width + 1) / 2);
    parallel_blocks(half.rows, 64, context, [&](int begin, int end) {
        const std::vector<uchar> zeros(width);
        std::vector<double> scratch(width + 2);
        std::vector<uchar> padded(width + 2 * taps);
        uchar* line = padded.data() + taps_before;
        cv::Mat1b blurred(taps, width);  // a ring of the latest rows
        int next = 2 * begin;            // counted from the first row of the padding
        for (int y = begin; y < end; ++y) {
            for (; next < 2 * y + taps; ++next) {
                const int row = mirrored(next - taps_before, height);
                blur_row(row > 0 ? image[row - 1] : zeros.data(), image[row],
                         row + 1 < height ? image[row + 1] : zeros.data(), width, scratch.data(), blurred[next % taps]);
            }
            std::array<const uchar*, taps> rows{};
            for (int i = 0; i < taps; ++i) rows[i] = blurred[(2 * y + i) % taps];
            halve_down(rows, width, line);
            for (int i = 1; i <= taps_before; ++i) line[-i] = line[mirrored(-i, width)];
            for (int i = width; i <= width + taps_before; ++i) line[i] = line[mirrored(i, width)];
            halve_across(padded.data(), half.cols, half[y]);
        }
    });
    return half;
}

}  // namespace depthlens
