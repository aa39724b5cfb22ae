#include "app/commands/command.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <mutex>

#include "core/base/file_stamp.h"
#include "core/drawing/chart_svg.h"
#include "core/io/sources/frame_cache.h"
#include "core/io/sources/frame_list.h"
#include "core/io/text/csv.h"
#include "core/pipeline/frame_scores.h"
#include "core/pipeline/open_input.h"

namespace depthlens::cli {
namespace {

/// A bar on standard error that appears only once the work has proved long, and is wiped at the end.
class ProgressLine {
public:
    ~ProgressLine() {
        if (shown_ >= 0) std::fputs("\r\33[K", stderr);
    }

    void show(double done) {
        const std::lock_guard lock(mutex_);
        const auto percent = static_cast<int>(100 * done);
        if (percent == shown_ || std::chrono::steady_clock::now() - start_ < std::chrono::milliseconds(500)) return;
        shown_ = percent;
        fmt::print(stderr, "[{:<25}] {:3} %\r", std::string(percent / 4, '#'), percent);
    }

private:
    std::mutex mutex_;
    int shown_ = -1;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

Invocation::Invocation(InputSpec spec, std::vector<Path> loose_paths, CommonFlags flags, const Project* project)
    : spec_(std::move(spec)), loose_paths_(std::move(loose_paths)), flags_(std::move(flags)), project_(project) {
    if (flags_.threads) cv::setNumThreads(whole_number(flags_.threads, 1, "--threads", 1, 1024));
    if (isatty(STDERR_FILENO))
        context_.on_progress = [line = std::make_shared<ProgressLine>()](double done) { line->show(done); };
}

Invocation::Invocation(InputSpec spec, Caller caller)
    : spec_(std::move(spec)),
      flags_{.json = true},
      caller_(std::move(caller)),
      context_(caller_->context),
      source_(caller_->source) {}

const InputSpec& Invocation::spec() {
    if (!loose_paths_.empty()) spec_ = discover(std::exchange(loose_paths_, {}), spec_);
    return spec_;
}

const FrameSourcePtr& Invocation::source() {
    if (!source_) source_ = std::make_shared<FrameCache>(open_input(spec()));
    return source_;
}

FramePtr Invocation::first_frame() {
    FramePtr frame = first_readable_frame(*source());
    for (const std::string& sentence : frame->notes) note(sentence);
    return frame;
}

EvaluationRequest Invocation::first_request(const Recipe& recipe) {
    EvaluationRequest request{.recipe = recipe, .source = source()};
    request.frame = first_readable_frame(*source_, {}, &request.index);
    request.sequence_sample = sample_depths(*source_, *first_frame());
    return request;
}

void Invocation::each_frame(const std::function<void(const Turn&)>& work, std::vector<int> only) {
    first_frame();
    if (!flags_.csv.empty()) guard().check(flags_.csv);
    const int count = source_->frame_count();
    std::vector<Results> frames(count);
    std::vector<FrameScores> scores(count);
    if (only.empty()) only = indices_in({}, count);
    for (const int index : only) {
        Results& own = count == 1 ? results : frames[index];
        FramePtr frame;
        try {
            frame = source_->frame(index, {});
        } catch (const InputChanged&) {
            throw;
        } catch (const InputError& error) {
            scores[index].failure = error.what();
            own.set("error", scores[index].failure);
            if (!caller_) std::fprintf(stderr, "depthlens-cli: frame skipped: %s\n", error.what());
            continue;
        }
        work({frame, index, context_.part(1.0 * index / count, (index + 1.0) / count), own});
        for (const auto& [key, value] : own.numbers()) scores[index].scores.push_back({.key = key, .value = value});
    }
    write_table(scores_as_csv(*source_, scores));
    if (count == 1) return;
    results.set_means(frames);
    results.set("frames", count);
    results.set("failed_frames", static_cast<double>(std::ranges::count_if(
                                     scores, [](const FrameScores& s) { return !s.failure.empty(); })));
    std::vector<Results> series;
    for (const int index : only)
        series.emplace_back(std::move(frames[index])).set("frame", static_cast<double>(source_->info(index).number));
    results.set("per_frame", series);
}

void Invocation::require(bool present, std::string_view flag) {
    if (!present) throw InputError(fmt::format("this command needs {}; see --help", flag));
}

InputGuard Invocation::guard() {
    if (flags_.overwrite_input) return {};
    std::vector<Path> inputs = spec().paths();
    if (!spec_.empty()) {
        for (const Path& file : files_of(*source())) inputs.push_back(file);
    }
    return InputGuard(inputs);
}

void Invocation::check_chart_and_table(const Path& chart) {
    if (!chart.empty() && extension_of(chart) != ".svg") throw InputError(chart, "the chart's name must end in .svg");
    for (const Path& output : {chart, flags_.csv}) guard().check(output);
}

void Invocation::write_chart_and_table(const Path& chart, const std::vector<Chart>& charts, const std::string& csv) {
    if (!chart.empty()) write_file(chart, charts_svg(charts));
    write_table(csv);
}

void Invocation::write_table(const std::string& csv) {
    if (!flags_.csv.empty()) write_file(flags_.csv, csv);
    has_table_ = true;
}

/// For a command without a table of its own.
void Invocation::write_results_as_table() {
    std::vector<std::string> keys, values;
    for (const auto& [key, value] : results.numbers()) {
        keys.push_back(csv_text(key));
        values.push_back(csv_number(value));
    }
    guard().check(flags_.csv);
    write_table(csv_line(keys) + csv_line(values));
}

std::unique_ptr<SequenceWriter> Invocation::writer(const Path& target, const std::string& suffix) {
    if (!target.empty() && !targets_.insert(std::filesystem::absolute(target).lexically_normal()).second)
        throw InputError(target, "two outputs have this name; give each its own");
    return target.empty() ? nullptr : std::make_unique<SequenceWriter>(target, *source(), guard(), suffix);
}

void Invocation::note(const std::string& sentence) {
    if (std::ranges::find(notes_, sentence) == notes_.end()) notes_.push_back(sentence);
}

void Invocation::report_evidence(const MethodResult& result, Results& into) {
    if (result.evidence) into.set("evidence", result.evidence->keys());
    for (const std::string& remark : result.remarks) note(remark);
}

std::string Invocation::unused_files() const {
    std::string text;
    for (const std::string& reason : spec_.reasons) {
        if (reason.starts_with("Not used") || reason.find(" is not used") != std::string::npos)
            text += ". " + reason.substr(0, reason.size() - 1);
    }
    return text;
}

void Invocation::run(Command& command) {
    try {
        command.run(*this);
    } catch (const InputError& error) {
        throw InputError(error.what() + unused_files());
    }
    context_ = {};
    results.set("notes", notes_);
    results.set("elapsed_ms", elapsed_.count());
    if (!flags_.csv.empty() && !has_table_) write_results_as_table();
}

void Invocation::print() {
    fmt::print("{}", flags_.json ? results.json() : results.text());
    if (std::fflush(stdout) != 0) throw std::runtime_error("the results could not be written to standard output");
    if (!verdict.empty()) throw std::runtime_error(verdict);
}

size_t place_among(std::span<const std::string_view> names, std::string_view name, std::string_view flag) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
        throw InputError(fmt::format("{} names '{}', which is none of: {}", flag, name, fmt::join(names, ", ")));
    return found - names.begin();
}

}  // namespace depthlens::cli
