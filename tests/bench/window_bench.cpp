#include <benchmark/benchmark.h>
#include <QCheckBox>
#include <QElapsedTimer>
#include <QSlider>
#include <QTimer>

#include "tests/bench/full_hd.h"
#include "tests/support/window_driver.h"
#include "ui/cloud/cloud_view.h"

namespace depthlens::test {
namespace {

void open_full_hd(WindowDriver& driver) {
    cv::Mat stored;
    full_hd_frame()->first().depth->stored.convertTo(stored, CV_16U);
    driver.window().resize(1920, 1080);
    driver.document().open({.texture = driver.scratch.image("colour.png", *full_hd_frame()->first().texture),
                            .depth = driver.scratch.image("disparity.png", stored)});
    driver.settle();
}

/// Drags Ts at a mouse's 125 events a second, with every overlay on, and watches the window's thread with a 1 ms timer.
void slider_drag(benchmark::State& state) {
    WindowDriver driver;
    open_full_hd(driver);
    driver.view().pane_count.set(static_cast<int>(state.range(0)));
    driver.view().overlays.edit([](OverlayStyle& style) {
        for (auto& setting : style.settings) setting.shown = true;
    });
    driver.settle();
    QSlider& slider = driver.find<QSlider>("ts");

    int results = 0, moves = 0;
    double longest_stall = 0;
    QEventLoop loop;
    QElapsedTimer since_beat;
    QTimer heartbeat, mouse;
    QObject::connect(&driver.document(), &ui::Document::snapshot_changed, &loop, [&] { ++results; });
    QObject::connect(&heartbeat, &QTimer::timeout, [&] {
        longest_stall = std::max(longest_stall, static_cast<double>(since_beat.nsecsElapsed()) / 1e6);
        since_beat.start();
    });
    QObject::connect(&mouse, &QTimer::timeout, [&] { slider.setSliderPosition(std::abs(++moves % 120 - 60)); });
    for ([[maybe_unused]] auto _ : state) {
        slider.setSliderDown(true);
        since_beat.start();
        heartbeat.start(1);
        mouse.start(8);
        QTimer::singleShot(4000, &loop, &QEventLoop::quit);
        loop.exec();
    }
    state.counters["longest_stall_ms"] = longest_stall;
    state.counters["results_per_s"] = results / 4.0;
}
BENCHMARK(slider_drag)->ArgName("panes")->Arg(1)->Arg(2)->Arg(4)->Iterations(1)->Unit(benchmark::kSecond);

/// From one step of a slider until the pane has been painted with its result: the median of 21 steps.
void slider_to_repaint(benchmark::State& state, const char* key) {
    WindowDriver driver;
    open_full_hd(driver);
    QSlider& slider = driver.find<QSlider>(key);
    std::vector<double> delays;
    for ([[maybe_unused]] auto _ : state) {
        const auto before = driver.image().shown().assessment;
        QElapsedTimer clock;
        clock.start();
        slider.triggerAction(QSlider::SliderSingleStepAdd);
        while (driver.image().shown().assessment == before)
            QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        QCoreApplication::sendPostedEvents(nullptr, QEvent::UpdateRequest);
        delays.push_back(static_cast<double>(clock.nsecsElapsed()) / 1e6);
        driver.settle();
    }
    std::sort(delays.begin(), delays.end());
    state.counters["median_ms"] = delays[delays.size() / 2];
}
BENCHMARK_CAPTURE(slider_to_repaint, ts, "ts")->Iterations(21)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(slider_to_repaint, lmax, "lmax")->Iterations(21)->Unit(benchmark::kMillisecond);

/// Turns a full-HD cloud at a mouse's rate, and counts the pictures drawn.
void cloud_drag(benchmark::State& state) {
    WindowDriver driver;
    open_full_hd(driver);
    driver.view().pane_count.set(1);
    driver.trigger("This pane in 3D");
    ui::CloudView& cloud = driver.window().panes().pane(0).cloud();
    int pictures = 0;
    for ([[maybe_unused]] auto _ : state) {
        QTest::mousePress(&cloud, Qt::LeftButton, {}, {300, 300});
        cv::Matx34d drawn_from;
        QElapsedTimer clock;
        for (clock.start(); clock.elapsed() < 4000; QTest::qWait(8)) {
            driver.move_mouse(cloud, {310 + static_cast<int>(clock.elapsed() / 20), 300}, Qt::LeftButton);
            pictures += std::exchange(drawn_from, cloud.viewer().camera_from_world) != cloud.viewer().camera_from_world;
        }
    }
    state.counters["pictures_per_s"] = pictures / 4.0;
}
BENCHMARK(cloud_drag)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace depthlens::test
