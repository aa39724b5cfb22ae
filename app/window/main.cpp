#include <QApplication>

#include "app/flags/input_flags.h"
#include "app/flags/run_program.h"
#include "core/model/error.h"
#include "core/scenes/demos.h"
#include "ui/widgets/banner.h"
#include "ui/window/main_window.h"
#include "ui/window/screenshot.h"

namespace depthlens {
namespace {

struct Arguments {
    InputFlags input;
    std::vector<Path> paths;
    Recipe recipe;
    Path screenshot;
    std::vector<double> size;

    bool parse(int argc, char** argv) {
        Flags flags("depthlens", "Shows where a depth map is wrong. With nothing to open, it shows a demo.");
        flags.bare_paths(paths, "A colour image and its depth, in either order.");
        input.declare(flags);
        flags.path("--screenshot", screenshot, "Save the window to this PNG once its work is done, and quit.");
        flags.text("--size", "W,H", "The window's size.",
                   [this](const std::string& text) { size = parse_numbers("--size", text, 2); });
        flags.options(recipe.detection);
        if (!flags.parse(argc, argv)) return false;
        recipe.detection.validate();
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

void run(int argc, char** argv) {
    Arguments arguments;
    if (!arguments.parse(argc, argv)) return;
    InputSpec spec = arguments.input.spec();
    if (spec.empty() && arguments.paths.empty()) spec.demo = demos().front().id;
    std::vector<Path> inputs = spec.paths();
    inputs.insert(inputs.end(), arguments.paths.begin(), arguments.paths.end());
    refuse_to_replace(arguments.screenshot, inputs);
    require_a_display();

    ui::prepare_application();
    int program_name_only = 1;
    const QApplication application(program_name_only, argv);
    ui::MainWindow window;
    window.document().set_recipe(arguments.recipe);
    arguments.paths.empty() ? window.document().open(spec) : window.document().open_paths(arguments.paths, spec);
    const auto side = [&](size_t index) { return static_cast<int>(std::clamp(arguments.size[index], 100.0, 16000.0)); };
    if (!arguments.size.empty()) window.resize(side(0), side(1));
    window.show();
    if (arguments.screenshot.empty()) {
        QApplication::exec();
        return;
    }
    ui::wait_until_settled();
    ui::save_image(window.grab().toImage(), arguments.screenshot);
    if (const QString failure = window.banner().message(); !failure.isEmpty()) throw InputError(failure.toStdString());
}

}  // namespace
}  // namespace depthlens

int main(int argc, char** argv) {
    return depthlens::run_program("depthlens", [&] { depthlens::run(argc, argv); });
}
