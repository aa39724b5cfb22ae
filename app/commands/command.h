#pragma once

#include <chrono>
#include <span>

#include "app/commands/results.h"
#include "app/flags/flags.h"
#include "core/data/layer.h"
#include "core/io/sources/input.h"
#include "core/io/writers/sequence_writer.h"

namespace depthlens {
struct Chart;
struct EvaluationRequest;
struct MethodResult;
struct Project;
struct Recipe;
}  // namespace depthlens

namespace depthlens::cli {

/// What every command takes.
struct CommonFlags {
    bool json = false;
    bool overwrite_input = false;
    Path csv;
    std::optional<double> threads;
};

/// A program that runs a command in its own process. It has opened the input, and takes the pictures in place of files.
struct Caller {
    FrameSourcePtr source;
    Context context;
    std::function<bool(const std::string& name)> wants;
    std::function<void(const std::string& name, int index, const LayerContent&)> take;
};

class Command;

/// What every command works with: the input, a clock for the computing, and the results.
class Invocation {
public:
    Invocation(InputSpec spec, std::vector<Path> loose_paths, CommonFlags flags, const Project* project);
    Invocation(InputSpec spec, Caller caller);

    /// Runs the command, and completes the results with the notes and the time.
    void run(Command& command);
    void print();

    /// These open the input when first called.
    const FrameSourcePtr& source();
    const InputSpec& spec();

    const CommonFlags& common_flags() const { return flags_; }

    /// The one that --project names; null without that flag.
    const Project* project() const { return project_; }

    /// The first frame that can be read.
    FramePtr first_frame();

    /// For the first frame that can be read.
    EvaluationRequest first_request(const Recipe& recipe);

    /// The input flags, and what was given to --input, for a command that opens no single input.
    const InputSpec& flags_alone() const { return spec_; }
    const std::vector<Path>& loose_paths() const { return loose_paths_; }

    struct Turn {
        FramePtr frame;
        int index;
        Context context;
        Results& results;
    };

    /// Calls `work` for each frame. For a sequence the results become means and a `per_frame` series;
    /// a frame that cannot be read is reported there and on standard error, and the rest go on.
    void each_frame(const std::function<void(const Turn&)>& work, std::vector<int> only = {});

    /// Throws InputError, naming the flag, unless what it gives is present.
    static void require(bool present, std::string_view flag);

    /// Refuses to replace an input unasked.
    InputGuard guard();

    /// For a command that writes an SVG chart and --csv, each if it is named: the first checks, before the work.
    void check_chart_and_table(const Path& chart);
    void write_chart_and_table(const Path& chart, const std::vector<Chart>& charts, const std::string& csv);

    /// Null if there is no target.
    std::unique_ptr<SequenceWriter> writer(const Path& target, const std::string& suffix = {});

    bool has_caller() const { return caller_.has_value(); }
    bool caller_wants(const std::string& name) const { return caller_ && caller_->wants(name); }

    /// Hands a frame's picture to the caller, if there is one that wants it.
    void offer(const std::string& name, int index, const std::function<LayerContent()>& make) const {
        if (caller_wants(name)) caller_->take(name, index, make());
    }

    /// Calls `work`, and counts its time towards `elapsed_ms`.
    template <class Work>
    auto compute(Work work) {
        const auto start = std::chrono::steady_clock::now();
        auto result = work();
        elapsed_ += std::chrono::steady_clock::now() - start;
        return result;
    }

    /// Shows progress on standard error, if that is a terminal.
    const Context& context() const { return context_; }

    /// Adds a sentence to the notes, unless it is there already.
    void note(const std::string& sentence);

    /// Sets `evidence` if the method weighs any, and notes its remarks.
    void report_evidence(const MethodResult& result, Results& into);

    Results results;

    /// If it is set, the program prints the results and then ends with this message and status 1.
    std::string verdict;

private:
    /// The files that discovery passed over, with the reasons, to follow an error message.
    std::string unused_files() const;
    void write_table(const std::string& csv);
    void write_results_as_table();

    InputSpec spec_;
    std::vector<Path> loose_paths_;
    CommonFlags flags_;
    const Project* project_ = nullptr;
    std::optional<Caller> caller_;
    Context context_;
    FrameSourcePtr source_;
    std::vector<std::string> notes_;
    std::set<Path> targets_;
    bool has_table_ = false;
    std::chrono::duration<double, std::milli> elapsed_{};
};

inline constexpr const char* score_table_help =
    "A table with the columns depth and score, and optionally texture, scene and std.";

class Command {
public:
    virtual ~Command() = default;

    /// The command's own flags; the input's and the common ones are added for it.
    /// `recipe` holds the project's settings, or the defaults, and lives as long as the command.
    virtual void declare(Flags& flags, Recipe& recipe) = 0;
    virtual void run(Invocation& invocation) = 0;
};

std::unique_ptr<Command> make_info_command();
std::unique_ptr<Command> make_diagnose_command();
std::unique_ptr<Command> make_bpr_command();
std::unique_ptr<Command> make_refine_command();
std::unique_ptr<Command> make_compare_command();
std::unique_ptr<Command> make_cloud_command();
std::unique_ptr<Command> make_evaluate_command();
std::unique_ptr<Command> make_train_dss_command();
std::unique_ptr<Command> make_ndr_command();
std::unique_ptr<Command> make_rd_command();
std::unique_ptr<Command> make_rd_multiview_command();
std::unique_ptr<Command> make_rd_denoise_command();
std::unique_ptr<Command> make_encode_command();
std::unique_ptr<Command> make_decode_command();
std::unique_ptr<Command> make_sweep_command();
std::unique_ptr<Command> make_tune_command();
std::unique_ptr<Command> make_rank_command();
std::unique_ptr<Command> make_report_command();
std::unique_ptr<Command> make_figure_command();
std::unique_ptr<Command> make_batch_command();

/// Which of the names a flag was given. Throws InputError, which lists them.
size_t place_among(std::span<const std::string_view> names, std::string_view name, std::string_view flag);

}  // namespace depthlens::cli
