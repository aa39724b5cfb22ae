#pragma once

#include <functional>
#include <future>

namespace depthlens {

/// Hands a task to a thread that lives as long as the calling one, and has its priority. The task is dropped where no
/// thread is wanted or can be made, or if another is offered before it starts.
void post_to_companion_thread(std::function<void()> task);

/// The results of two tasks that each have serial parts. While one is in such a part, the other can use the idle cores.
template <class First, class Second>
auto both_at_once(First first, Second second) {
    const auto later = std::async(std::launch::deferred, second).share();  // run by whoever waits for it first
    post_to_companion_thread([later] { later.wait(); });
    try {
        auto sooner = first();
        return std::pair(std::move(sooner), later.get());
    } catch (...) {
        later.wait();  // it may refer to the caller's variables
        throw;
    }
}

}  // namespace depthlens
