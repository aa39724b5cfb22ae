#include "core/studies/report/report.h"

#include "app/commands/command.h"
#include "app/commands/printing.h"
#include "app/commands/recipe_flags.h"

namespace depthlens::cli {
namespace {

class Report : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        flags.output("-o,--output", output_, "The report: .html or .pdf.");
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
        is_pdf ? print_with_window_program("--print-report", html, output_, ".html") : write_file(output_, html);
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
