#pragma once

#include <QObject>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "core/base/context.h"

namespace depthlens::ui {

/// A worker thread for one kind of work, on which the newest request wins: starting a job stops the one before,
/// and nothing more of the older one reaches the window. Use a slot from the window's thread only.
class JobSlot : public QObject {
    Q_OBJECT

public:
    /// What a running job has to talk to.
    struct Job {
        Context context;
        /// Runs a function on the window's thread, unless the job has been superseded by then.
        std::function<void(std::function<void()>)> deliver;
    };
    using Work = std::function<void(const Job&)>;

    /// Nobody waits for background work, and it yields the processor to the rest.
    enum class Priority { Foreground, Background };

    explicit JobSlot(Priority priority = Priority::Foreground);

    /// Stops the job and waits for it. Declare a slot after the members that its jobs use.
    ~JobSlot() override;

    void start(Work work);
    void cancel();
    bool busy() const { return busy_; }

    /// Whether no slot of this priority has anything left to deliver. Any thread may ask.
    static bool all_idle(Priority priority = Priority::Foreground);

    /// For background work: waits until the foreground has been idle for so long.
    static void give_way(const Context& context, int quiet_ms);

signals:
    void busy_changed(bool busy);
    void progressed(double done);
    void failed(const QString& message);

private:
    struct Delivery {
        std::stop_token stop;
        std::function<void()> call;
    };

    Q_INVOKABLE void take_delivery();
    void serve(const std::stop_token& shutdown);
    void run(const Work& work, const std::stop_token& stop);
    void set_busy(bool busy);

    Priority priority_;
    bool busy_ = false;
    std::mutex mutex_;
    std::condition_variable_any wake_;
    Work waiting_;
    std::deque<Delivery> deliveries_;  ///< not in Qt's event queue, whose locks ThreadSanitizer cannot see
    std::stop_source newest_;
    std::jthread thread_;
};

}  // namespace depthlens::ui
