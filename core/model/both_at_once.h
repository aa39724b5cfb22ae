#pragma once

#include <opencv2/core/utility.hpp>

#include <future>

namespace depthlens {

/// The results of two tasks that each have serial parts. While one is in such a part, the other can use the idle cores.
template <class First, class Second>
auto both_at_once(First first, Second second) {
    // Where no thread is wanted or can be made, the second task runs when its result is asked for.
    auto later = std::async(
        cv::getNumThreads() > 1 ? std::launch::async | std::launch::deferred : std::launch::deferred, second);
    auto sooner = first();
    return std::pair(std::move(sooner), later.get());
}

}  // namespace depthlens
