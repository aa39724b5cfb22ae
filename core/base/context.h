#pragma once

#include <exception>
#include <functional>
#include <stop_token>

namespace depthlens {

/// Thrown out of a computation that was asked to stop.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

/// What a computation needs from whoever runs it. The default never stops and reports to nobody.
struct Context {
    std::stop_token stop;
    std::function<void(double)> on_progress;  ///< 0..1; may be called from any thread

    void throw_if_stopped() const {
        if (stop.stop_requested()) throw Cancelled();
    }

    void report(double done) const {
        throw_if_stopped();
        if (on_progress) on_progress(done);
    }

    /// The context of a sub-task that takes this one's progress from `from` to `to`.
    Context part(double from, double to) const {
        if (!on_progress) return *this;
        return {stop, [whole = on_progress, from, to](double done) { whole(from + done * (to - from)); }};
    }
};

}  // namespace depthlens
