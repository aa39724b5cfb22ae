#pragma once

#include <chrono>

#include "app/cli/results.h"
#include "app/flags/flags.h"
#include "core/io/input.h"

namespace depthlens::cli {

/// What every command works with: the input, a clock for the computing, and the results.
class Invocation {
public:
    Invocation(InputSpec spec, bool may_overwrite_input);

    const InputSpec& spec() const { return spec_; }
    const Context& context() const { return context_; }
    const FrameSource& source();

    /// Reads a frame and adds its notes to the results.
    FramePtr frame();

    /// Throws InputError, naming the flag, unless what it gives is present.
    static void require(bool present, std::string_view flag);

    /// Throws InputError if writing to `output` would replace an input unasked.
    void protect_inputs(const Path& output) const;

    /// Calls `work`, and counts its time towards `elapsed_ms`.
    template <class Work>
    auto compute(Work work) {
        const auto start = std::chrono::steady_clock::now();
        auto result = work();
        elapsed_ += std::chrono::steady_clock::now() - start;
        return result;
    }

    /// Completes the results with the notes and the time.
    void finish();

    Results results;

private:
    InputSpec spec_;
    bool may_overwrite_input_;
    Context context_;
    FrameSourcePtr source_;
    std::vector<std::string> notes_;
    std::chrono::duration<double, std::milli> elapsed_{};
};

class Command {
public:
    virtual ~Command() = default;

    /// The command's own flags; those of the input and --json are added for it.
    virtual void declare(Flags& flags) = 0;
    virtual void run(Invocation& invocation) = 0;
};

std::unique_ptr<Command> make_info_command();
std::unique_ptr<Command> make_bpr_command();
std::unique_ptr<Command> make_refine_command();
std::unique_ptr<Command> make_compare_command();
std::unique_ptr<Command> make_cloud_command();

}  // namespace depthlens::cli
