#include "core/studies/report/report.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

#include "app/cli/command.h"
#include "app/cli/recipe_flags.h"

namespace depthlens::cli {
namespace {

/// Printing needs Qt, which would slow every start of this program, so the window's program does it.
void print_with_window_program(const std::string& html, const Path& pdf) {
    std::error_code unknown;
    const Path program = std::filesystem::read_symlink("/proc/self/exe", unknown).replace_filename("depthlens");
    const std::unique_ptr<FILE, int (*)(FILE*)> page(std::tmpfile(), std::fclose);
    if (!page || std::fwrite(html.data(), 1, html.size(), page.get()) != html.size() ||
        std::fseek(page.get(), 0, SEEK_SET) != 0)
        throw InputError(pdf, "there is no room for a temporary file");
    AtomicFile(pdf).write("");  // says why it cannot be written, and leaves nothing

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(page.get()), STDIN_FILENO);
    std::string name = program.string(), flag = "--print-report=" + pdf.string();
    char* arguments[] = {name.data(), flag.data(), nullptr};
    pid_t child = 0;
    const int failure = posix_spawnp(&child, name.c_str(), &actions, nullptr, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure != 0)
        throw InputError(pdf, "a PDF is printed by " + name + ", which cannot be started; write .html instead");
    int status = 0;
    if (waitpid(child, &status, 0) != child || status != 0)
        throw std::runtime_error(pdf.string() + ": it could not be printed");
}

class Report : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        flags.path("-o,--output", output_, "The report: .html or .pdf.");
        method_.declare(flags,
                        "A method whose result is shown too, or none. Default: a project's results, or else auto.");
        flags.group("Options of the detector");
        declare_detector(flags, recipe);
    }

    void run(Invocation& invocation) override {
        Invocation::require(!output_.empty(), "-o");
        const bool is_pdf = is_pdf_report(output_);
        const View view = invocation.first_frame()->first();
        method_.apply_to(*recipe_, view.texture && view.depth ? "auto" : "none");
        invocation.guard().check(output_);
        ReportRequest request{invocation.spec(), invocation.first_request(*recipe_)};
        request.at.thoroughness = Thoroughness::DrawnOnly;
        const std::string html = invocation.compute([&] { return report_html(request, invocation.context()); });
        is_pdf ? print_with_window_program(html, output_) : write_file(output_, html);
        invocation.results.set("report", output_.string());
    }

private:
    Recipe* recipe_ = nullptr;
    MethodChoice method_;
    Path output_;
};

}  // namespace

std::unique_ptr<Command> make_report_command() {
    return std::make_unique<Report>();
}

}  // namespace depthlens::cli
