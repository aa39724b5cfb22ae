#include "core/methods/dss/pyramid.h"

#include <algorithm>
#include <array>

#include "core/base/parallel.h"
#include "core/methods/dss/dss_kernels.h"

namespace depthlens {
namespace {

constexpr int taps = halving_taps, taps_before = 3;

/// The even and the odd samples are rows to the same filter. `parted` has room for the line.
void halve_across(const std::vector<uchar>& line, int count, std::vector<uchar>& parted, uchar* halved) {
    const ptrdiff_t pairs = std::ssize(line) / 2;
    const uchar* in = line.data();
    uchar* __restrict even = parted.data(), * __restrict odd = even + pairs;
    for (ptrdiff_t i = 0; i < pairs; ++i) {
        even[i] = in[2 * i];
        odd[i] = in[2 * i + 1];
    }
    bicubic_of_rows({even, odd, even + 1, odd + 1, even + 2, odd + 2, even + 3, odd + 3}, count, halved);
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
        std::vector<uchar> padded(width + 2 * taps), parted(padded.size());
        uchar* line = padded.data() + taps_before;
        cv::Mat1b blurred(taps, width);  // a ring of the latest rows
        int next = 2 * begin;            // counted from the first row of the padding
        for (int y = begin; y < end; ++y) {
            for (; next < 2 * y + taps; ++next) {
                const int row = mirrored(next - taps_before, height);
                blur_for_halving(row > 0 ? image[row - 1] : zeros.data(), image[row],
                                 row + 1 < height ? image[row + 1] : zeros.data(), width, scratch.data(),
                                 blurred[next % taps]);
            }
            std::array<const uchar*, taps> rows{};
            for (int i = 0; i < taps; ++i) rows[i] = blurred[(2 * y + i) % taps];
            bicubic_of_rows(rows, width, line);
            for (int i = 1; i <= taps_before; ++i) line[-i] = line[mirrored(-i, width)];
            for (int i = width; i <= width + taps_before; ++i) line[i] = line[mirrored(i, width)];
            halve_across(padded, half.cols, parted, half[y]);
        }
    });
    return half;
}

}  // namespace depthlens
