#include <benchmark/benchmark.h>
#include <QApplication>

#include "core/base/picture_memory.h"
#include "ui/window/main_window.h"

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    depthlens::use_fast_picture_memory();
    depthlens::ui::prepare_application();
    const QApplication application(argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
