#include "core/base/parallel.h"

#include <opencv2/core/utility.hpp>

#include <algorithm>
#include <atomic>

namespace depthlens {

void parallel_blocks(int count, int block, const Context& context, const std::function<void(int, int)>& work) {
    const int blocks = (count + block - 1) / block;
    std::atomic<int> done = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    cv::parallel_for_(cv::Range(0, blocks), [&](const cv::Range& range) {
        for (int i = range.start; i < range.end && !failed; ++i) {
            // OpenCV's thread pools do not all carry an exception's type across threads.
            try {
                context.throw_if_stopped();
                work(i * block, std::min(count, (i + 1) * block));
                context.report(static_cast<double>(++done) / blocks);
            } catch (...) {
                if (!failed.exchange(true)) failure = std::current_exception();
            }
        }
    });
    if (failure) std::rethrow_exception(failure);
}

}  // namespace depthlens
