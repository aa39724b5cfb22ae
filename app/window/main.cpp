#include <QApplication>

#include <iostream>

#include "app/flags/input_flags.h"
#include "app/flags/run_program.h"
#include "core/base/error.h"
#include "core/scenes/demos.h"
#include "ui/views/pane_grid.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/figure_printer.h"
#include "ui/window/main_window.h"
#include "ui/window/project_keeper.h"
#include "ui/window/report_printer.h"
#include "ui/window/screenshot.h"
#include "ui/window/tutor.h"

namespace depthlens {
namespace {

struct Arguments {
    InputFlags input;
    Path screenshot, report, figure;
    std::optional<double> lesson;
    std::vector<double> size;
    bool wait_for_plots = false;

    bool parse(int argc, char** argv) {
        Flags flags("depthlens", "Shows where a depth map is wrong. With nothing to open, it shows a demo.");
        flags.bare_paths(input.loose_paths(), "A folder, a project, or a colour image and its depth in either order.");
        for (int i = 1; i < argc; ++i) input.take_bare_project(argv[i]);
        input.declare(flags);
        flags.path("--screenshot", screenshot, "Save the window to this PNG once its work is done, and quit.");
        flags.text("--size", "W,H", "The window's size.",
                   [this](const std::string& text) { size = parse_numbers("--size", text, 2); });
        flags.toggle("--wait-for-plots", wait_for_plots, "Take the screenshot only when every frame has been scored.");
        flags.number("--lesson", lesson, "Start this lesson of the Learn menu, counted from 1.");
        flags.path("--print-report", report, "Print the HTML report on standard input to this PDF, and quit.");
        flags.path("--print-figure", figure, "Print the SVG figure on standard input to this PNG or PDF, and quit.");
        flags.options(input.project().recipe.detection());
        if (!flags.parse(argc, argv)) return false;
        std::erase(input.loose_paths(), input.project_path());
        input.project().recipe.detection().validate();
        return true;
    }
};

void require_a_display() {
#ifdef __linux__
    // Qt would abort with advice to reinstall the program.
    for (const char* variable : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
        if (!qEnvironmentVariableIsEmpty(variable)) return;
    }
    throw InputError("there is no display; run this on a desktop or under xvfb-run, or use depthlens-cli");
#endif
}

void print_from_standard_input(void (*print)(const std::string&, const Path&), const Path& output, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    int program_name_only = 1;
    const QGuiApplication application(program_name_only, argv);
    print({std::istreambuf_iterator(std::cin), {}}, output);
}

/// Close enough to fill the panes, and to show what a slider does to single edges.
void open_first_demo(ui::MainWindow& window, InputSpec flags) {
    flags.demo = demos().front().id;
    window.document().open(flags, {}, [&window] {
        const cv::Point2d vase(350, 265);
        constexpr double rows_in_view = 380;
        window.view().framing.set({false, window.panes().pane(0).image().height() / rows_in_view, vase});
    });
}

void run(int argc, char** argv) {
    Arguments arguments{InputFlags(argc, argv)};
    if (!arguments.parse(argc, argv)) return;
    if (!arguments.report.empty()) return print_from_standard_input(ui::print_report, arguments.report, argv);
    if (!arguments.figure.empty()) return print_from_standard_input(ui::print_figure, arguments.figure, argv);
    const int lesson = whole_number(arguments.lesson, 1, "--lesson", 1, static_cast<int>(ui::lessons().size()));
    Project& project = arguments.input.project();
    const std::vector<Path>& paths = arguments.input.loose_paths();
    project.input = arguments.input.spec();

    require_a_display();

    ui::prepare_application();
    int program_name_only = 1;
    const QApplication application(program_name_only, argv);
    ui::MainWindow window;
    window.set_asks_questions(arguments.screenshot.empty());
    if (arguments.input.project_path().empty() || !paths.empty() || project.input.empty()) {
        window.document().set_recipe(project.recipe);
        if (!paths.empty()) {
            window.open_paths(paths, project.input);
        } else if (project.input.empty()) {
            open_first_demo(window, project.input);
        } else {
            window.document().open(project.input);
        }
    } else {
        window.projects().open(project, arguments.input.project_path());
    }
    const auto side = [&](size_t index) { return static_cast<int>(std::clamp(arguments.size[index], 100.0, 16000.0)); };
    if (!arguments.size.empty()) window.resize(side(0), side(1));
    window.show();
    if (arguments.lesson) {
        ui::wait_until_settled();
        window.tutor().start(ui::lessons()[lesson - 1]);
    }
    if (arguments.screenshot.empty()) {
        QApplication::exec();
        return;
    }
    ui::wait_until_settled();
    if (arguments.wait_for_plots) ui::wait_until_settled(ui::JobSlot::Priority::Background);
    window.document().input_guard().check(arguments.screenshot);
    InputGuard(paths).check(arguments.screenshot);
    ui::save_image(window.grab().toImage(), arguments.screenshot);
    if (const QString failure = window.banner().message(); !failure.isEmpty()) throw InputError(failure.toStdString());
}

}  // namespace
}  // namespace depthlens

int main(int argc, char** argv) {
    return depthlens::run_program("depthlens", [&] { depthlens::run(argc, argv); });
}
