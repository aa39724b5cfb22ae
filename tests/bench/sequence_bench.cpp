#include <benchmark/benchmark.h>
#include <QElapsedTimer>
#include <QEventLoop>

#include "tests/bench/full_hd.h"
#include "tests/support/memory.h"
#include "tests/support/window_driver.h"

namespace depthlens::test {
namespace {

/// Plays what is open for `frames` frames, and reports the rate and the most memory in use.
void play(WindowDriver& driver, int frames, benchmark::State& state) {
    int shown = 0, index = driver.document().snapshot()->index;
    QEventLoop loop;
    QObject::connect(&driver.document(), &ui::Document::snapshot_changed, &loop, [&] {
        if (std::exchange(index, driver.document().snapshot()->index) == driver.document().snapshot()->index) return;
        double& most = state.counters[++shown <= 300 ? "MiB_to_frame_300" : "MiB_later"].value;
        most = std::max(most, status_mib("VmRSS"));
        if (shown == frames) loop.quit();
    });
    QElapsedTimer clock;
    clock.start();
    driver.document().set_playing(true);
    loop.exec();
    state.counters["frames_per_s"] = 1000.0 * frames / static_cast<double>(clock.elapsed());
}

/// Plays a full-HD sequence to its end with the overlays on. Its files are links to one frame's, each read anew.
void long_sequence(benchmark::State& state) {
    const auto frames = static_cast<int>(state.range(0));
    WindowDriver driver;
    cv::Mat stored;
    full_hd_frame()->first().depth->stored.convertTo(stored, CV_16U);
    const Path texture = driver.scratch.image("one.ppm", *full_hd_frame()->first().texture),
               depth = driver.scratch.image("one.pgm", stored);
    for (int i = 0; i < frames; ++i) {
        std::filesystem::create_hard_link(texture, driver.scratch / ("clip/color/" + std::to_string(i) + ".ppm"));
        std::filesystem::create_hard_link(depth, driver.scratch / ("clip/disparity/" + std::to_string(i) + ".pgm"));
    }
    for ([[maybe_unused]] auto _ : state) {
        QElapsedTimer clock;
        clock.start();
        driver.drop({driver.scratch / "clip"});
        while (driver.image().shown().content.empty()) QTest::qWait(1);
        state.counters["first_picture_ms"] = static_cast<double>(clock.elapsed());
        play(driver, frames - 1, state);
    }
}
BENCHMARK(long_sequence)->Arg(300)->Arg(3000)->Iterations(1)->Unit(benchmark::kSecond);

/// Plays the folder named by DEPTHLENS_BENCH_INPUT with the overlays on.
void playback(benchmark::State& state) {
    const QString folder = qEnvironmentVariable("DEPTHLENS_BENCH_INPUT");
    if (folder.isEmpty()) {
        state.SkipWithError("DEPTHLENS_BENCH_INPUT names no sequence");
        return;
    }
    WindowDriver driver;
    driver.drop({folder.toStdString()});
    driver.settle();
    for ([[maybe_unused]] auto _ : state) play(driver, 120, state);
}
BENCHMARK(playback)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace depthlens::test
