#include "ui/document/job_slot.h"

#include <array>
#include <atomic>

#ifdef __linux__
#include <sys/resource.h>
#include <unistd.h>
#endif

#include "core/base/error.h"

namespace depthlens::ui {
namespace {

std::atomic<int>& busy_slots(JobSlot::Priority priority) {
    static std::array<std::atomic<int>, 2> counts{};
    return counts.at(static_cast<size_t>(priority));
}

/// Workers give way to the window's thread, which keeps it responsive on few cores.
void lower_this_thread([[maybe_unused]] JobSlot::Priority priority) {
#ifdef __linux__
    setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), priority == JobSlot::Priority::Background ? 15 : 3);
#endif
}

}  // namespace

JobSlot::JobSlot(Priority priority)
    : priority_(priority), thread_([this](const std::stop_token& shutdown) { serve(shutdown); }) {}

JobSlot::~JobSlot() {
    blockSignals(true);
    cancel();
}

bool JobSlot::all_idle(Priority priority) {
    return busy_slots(priority) == 0;
}

void JobSlot::give_way(const Context& context, int quiet_ms) {
    for (int quiet = 0; quiet < quiet_ms; quiet = all_idle() ? quiet + 5 : 0) {
        context.throw_if_stopped();
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
}

void JobSlot::start(Work work) {
    {
        const std::lock_guard lock(mutex_);
        newest_.request_stop();
        newest_ = {};
        waiting_ = std::move(work);
    }
    wake_.notify_one();
    set_busy(true);
}

void JobSlot::cancel() {
    {
        const std::lock_guard lock(mutex_);
        newest_.request_stop();
        waiting_ = nullptr;
    }
    set_busy(false);
}

void JobSlot::set_busy(bool busy) {
    if (busy == busy_) return;
    busy_ = busy;
    busy_slots(priority_) += busy ? 1 : -1;
    emit busy_changed(busy);
}

void JobSlot::take_delivery() {
    std::unique_lock lock(mutex_);
    const Delivery delivery = std::move(deliveries_.front());
    deliveries_.pop_front();
    lock.unlock();
    // Stops are requested on the window's thread too, so this check cannot miss one.
    if (!delivery.stop.stop_requested()) delivery.call();
}

void JobSlot::serve(const std::stop_token& shutdown) {
    lower_this_thread(priority_);
    for (;;) {
        std::unique_lock lock(mutex_);
        if (!wake_.wait(lock, shutdown, [this] { return waiting_ != nullptr; })) return;
        const Work work = std::exchange(waiting_, nullptr);
        const std::stop_token stop = newest_.get_token();
        lock.unlock();
        run(work, stop);
    }
}

void JobSlot::run(const Work& work, const std::stop_token& stop) {
    const auto deliver = [this, stop](std::function<void()> call) {
        const std::lock_guard lock(mutex_);
        deliveries_.push_back({stop, std::move(call)});
        QMetaObject::invokeMethod(this, "take_delivery", Qt::QueuedConnection);
    };
    std::atomic<int> reported_percent = -1;
    const auto report = [&](double done) {
        const auto percent = static_cast<int>(100 * done);
        if (reported_percent.exchange(percent) != percent) deliver([this, done] { emit progressed(done); });
    };
    try {
        work({{stop, report}, deliver});
    } catch (const Cancelled&) {
        // Whoever stopped the job has moved on.
    } catch (const std::exception& error) {
        deliver([this, message = QString::fromStdString(describe(error))] { emit failed(message); });
    }
    deliver([this] { set_busy(false); });
}

}  // namespace depthlens::ui
