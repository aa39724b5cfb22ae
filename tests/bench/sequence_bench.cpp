#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <unistd.h>
#include <QElapsedTimer>
#include <QEventLoop>
#include <opencv2/imgproc.hpp>

#include "tests/bench/full_hd.h"
#include "tests/support/memory.h"
#include "tests/support/ros_files.h"
#include "tests/support/window_driver.h"

namespace depthlens::test {
namespace {

using namespace std::string_view_literals;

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
    int drawn = 0, judged = 0;
    QObject::connect(&driver.window().panes().pane(0), &ui::Pane::hint_changed, &loop, [&] { ++drawn; });
    const ui::Verdicts& verdicts = driver.window().verdicts();
    QObject::connect(&verdicts, &ui::Verdicts::changed, &loop,
                     [&] { judged += verdicts.latest(depth_layer).verdict ? 1 : 0; });
    QElapsedTimer clock;
    clock.start();
    driver.document().set_playing(true);
    loop.exec();
    state.counters["drawn_share"] = 1.0 * drawn / frames;
    state.counters["judged_share"] = 1.0 * judged / frames;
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

/// An MCAP file of VGA colour and depth at 30 frames a second, which is then put out of the system's cache.
void write_long_recording(const Path& path, uint64_t bytes) {
    cv::Mat colour, depth;
    cv::resize(*full_hd_frame()->first().texture, colour, {640, 480});
    cv::resize(cv::Mat1w(cv::Mat1f(40000 / cv::max(full_hd_frame()->first().depth->values(), 1))), depth, {640, 480}, 0,
               0, cv::INTER_NEAREST);
    AtomicFile file(path);
    for (uint64_t frame = 0, written = 0; written < bytes; ++frame) {
        const double time = 100 + static_cast<double>(frame) / 30;
        const std::string one =
            mcap_file({{"/color", "sensor_msgs/Image", time, image_message(true, time, "", "bgr8", colour)},
                       {"/depth", "sensor_msgs/Image", time, image_message(true, time, "", "16UC1", depth)}});
        // Of each small file, only the chunk and its indices. A record's length follows its first byte.
        const size_t start = frame == 0 ? 0 : 8 + 9 + static_cast<uchar>(one[9]),
                     end = one.rfind("\x0F\4\0\0\0\0\0\0\0"sv);
        written += end - start;
        file.write(std::string_view(one).substr(start, end - start + (written < bytes ? 0 : 13)));
    }
    file.commit();
    const int descriptor = ::open(path.c_str(), O_RDONLY);
    ::posix_fadvise(descriptor, 0, 0, POSIX_FADV_DONTNEED);
    ::close(descriptor);
}

/// Opens a recording of so many gigabytes, and plays 1500 frames from its middle.
void long_recording(benchmark::State& state) {
    WindowDriver driver;
    write_long_recording(driver.scratch / "long.mcap", state.range(0) * uint64_t{1'000'000'000});
    for ([[maybe_unused]] auto _ : state) {
        QElapsedTimer clock;
        clock.start();
        driver.drop({driver.scratch / "long.mcap"});
        while (driver.image().shown().content.empty()) QTest::qWait(1);
        state.counters["first_picture_ms"] = static_cast<double>(clock.elapsed());
        state.counters["frames"] = driver.document().frame_count();
        driver.document().go_to(driver.document().frame_count() / 2);
        play(driver, 1500, state);
    }
}
BENCHMARK(long_recording)->Arg(10)->Iterations(1)->Unit(benchmark::kSecond);

/// Plays the folder named by DEPTHLENS_BENCH_INPUT with the overlays on, once its alignment is known.
void playback(benchmark::State& state) {
    const QString folder = qEnvironmentVariable("DEPTHLENS_BENCH_INPUT");
    if (folder.isEmpty()) {
        state.SkipWithError("DEPTHLENS_BENCH_INPUT names no sequence");
        return;
    }
    WindowDriver driver;
    driver.drop({folder.toStdString()});
    driver.settle();
    while (!driver.window().verdicts().latest(depth_layer).is_pooled) QTest::qWait(10);
    for ([[maybe_unused]] auto _ : state) play(driver, 300, state);
}
BENCHMARK(playback)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace depthlens::test
