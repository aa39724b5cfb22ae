#pragma once

#include <opencv2/core.hpp>

#include "core/base/parallel.h"

namespace depthlens {

/// Works on bands of rows, whose pictures in between stay in the processor's cache. `work` gets a band with `margin`
/// more rows on each side, and returns its result for all of them.
template <class Pixel, class Work>
cv::Mat_<Pixel> in_bands(cv::Size size, int margin, const Context& context, Work work) {
    cv::Mat_<Pixel> result(size);
    parallel_blocks(size.height, std::max(32, 8 * margin), context, [&](int begin, int end) {
        const cv::Range rows(std::max(0, begin - margin), std::min(size.height, end + margin));
        work(rows).rowRange(begin - rows.start, end - rows.start).copyTo(result.rowRange(begin, end));
    });
    return result;
}

}  // namespace depthlens
