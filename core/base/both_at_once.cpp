#include "core/base/both_at_once.h"

#include <opencv2/core/utility.hpp>

#include <condition_variable>
#include <thread>
#include <utility>

namespace depthlens {
namespace {

/// A thread for each task would leak: OpenCV keeps a record of every thread that ever called it.
class Companion {
public:
    void offer(std::function<void()> task) {
        const std::lock_guard lock(mutex_);
        waiting_ = std::move(task);
        wake_.notify_one();
    }

private:
    void serve(const std::stop_token& shutdown) {
        for (;;) {
            std::unique_lock lock(mutex_);
            if (!wake_.wait(lock, shutdown, [this] { return waiting_ != nullptr; })) return;
            const auto task = std::exchange(waiting_, nullptr);
            lock.unlock();
            task();
        }
    }

    std::mutex mutex_;
    std::condition_variable_any wake_;
    std::function<void()> waiting_;
    std::jthread thread_{[this](const std::stop_token& shutdown) { serve(shutdown); }};
};

}  // namespace

void post_to_companion_thread(std::function<void()> task) {
    if (cv::getNumThreads() <= 1) return;
    try {
        thread_local Companion companion;
        companion.offer(std::move(task));
    } catch (const std::system_error&) {
        // No thread could be made, so the caller does the work itself.
    }
}

}  // namespace depthlens
