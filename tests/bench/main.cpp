#include <benchmark/benchmark.h>
#include <QApplication>

#include "ui/window/main_window.h"

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    depthlens::ui::prepare_application();
    const QApplication application(argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
