#include <benchmark/benchmark.h>
#include <malloc.h>
#include <QByteArray>
#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc.hpp>

#include <chrono>
#include <fstream>

#include "core/base/picture_memory.h"
#include "core/methods/misalignment/inspection.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/open_input.h"
#include "core/pipeline/recipe.h"
#include "core/pipeline/run_method.h"
#include "tests/bench/full_hd.h"
#include "tests/support/memory.h"

// Each benchmark times our work and its yardstick in turns, takes the best of each, and reports their ratio.

namespace depthlens::test {
namespace {

using Work = std::function<void()>;
using Settings = std::vector<std::pair<const char*, const char*>>;

double milliseconds_of(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

void compare(benchmark::State& state, const Work& ours, const Work& yardstick) {
    double own = INFINITY, other = INFINITY;
    for ([[maybe_unused]] auto _ : state) {
        own = std::min(own, milliseconds_of(ours));
        other = std::min(other, milliseconds_of(yardstick));
    }
    state.counters = {{"ms", own}, {"yardstick_ms", other}, {"ratio", own / other}};
}

/// The folder that an environment variable names, or else the demo at this size.
FramePtr frame_from(const char* variable, cv::Size size) {
    const Path folder = qgetenv(variable).toStdString();
    return (folder.empty() ? open_demo("stereo", size) : open_input(discover({folder})))->frame(0, {});
}

const Frame& large_frame() {
    static const FramePtr frame = frame_from("DEPTHLENS_BENCH_FRAME", {1920, 1088});
    return *frame;
}

const cv::Mat1b& large_levels() {
    static const cv::Mat1b levels = [] {
        cv::Mat stretched;
        cv::normalize(large_frame().first().depth->stored, stretched, 0, 255, cv::NORM_MINMAX, CV_8U);
        return stretched;
    }();
    return levels;
}

void blur_and_canny() {
    for (const cv::Mat& picture : {cv::Mat(*large_frame().first().texture), cv::Mat(large_levels())}) {
        cv::Mat blurred, edges;
        cv::GaussianBlur(picture, blurred, {}, 1);
        cv::Canny(blurred, edges, 40, 100, 3, true);
    }
}

/// As in a sequence, every frame has one before and after it; here they are the same.
void run(std::string_view id, const FramePtr& frame, StageCache& cache, const Settings& settings = {}) {
    const Method& method = method_named(id);
    OptionValues options = quickened(method.defaults);  // the limits are for one view
    for (const auto& [key, text] : settings) options.parse(key, text);
    const auto neighbour = [&](int offset) {
        return std::abs(offset) == 1 ? std::optional(FrameDepth{frame, frame->first().depth}) : std::nullopt;
    };
    const OptionValues detection = bpr_option_table().values();
    MethodInput input{*frame, frame->first().depth, detection, cache, neighbour};
    if (id == "noise") input.frame_count = 2;  // it refuses a single frame
    run_method(method, input, options);
}

Work afresh(std::string_view id, const Frame& frame, const Settings& settings = {}) {
    return [id, settings, shared = std::make_shared<const Frame>(frame)] {
        StageCache cache;
        run(id, shared, cache, settings);
    };
}

void whole_bpr(const Frame& frame) {
    StageCache cache;
    inspect(frame, frame.first().depth, {}, cache);
}

void ratio_bpr(benchmark::State& state) {
    compare(
        state, [] { whole_bpr(large_frame()); }, blur_and_canny);
}
BENCHMARK(ratio_bpr)->Iterations(10)->Unit(benchmark::kMillisecond);

void ratio_rerun(benchmark::State& state, int BprOptions::*moved) {
    StageCache cache;
    BprOptions options;
    const int start = options.*moved;
    const auto rerun = [&] {
        options.*moved = start + (options.*moved - start + 2) % 8;  // more settings than the cache keeps
        inspect(large_frame(), large_frame().first().depth, options, cache);
    };
    rerun();
    compare(state, rerun, [] { whole_bpr(large_frame()); });
}
BENCHMARK_CAPTURE(ratio_rerun, window, &BprOptions::window)->Iterations(10)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ratio_rerun, lmin, &BprOptions::min_length)->Iterations(10)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ratio_rerun, lmax, &BprOptions::max_length)->Iterations(10)->Unit(benchmark::kMillisecond);

void ratio_to_median(benchmark::State& state, std::string_view id) {
    compare(state, afresh(id, large_frame()), [] {
        cv::Mat result;
        cv::ximgproc::weightedMedianFilter(*large_frame().first().texture, large_levels(), result, 7, 15);
    });
}
BENCHMARK_CAPTURE(ratio_to_median, correct, "auto")->Iterations(3)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ratio_to_median, diagnose, "diagnose")->Iterations(3)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ratio_to_median, align, "align")->Iterations(3)->Unit(benchmark::kMillisecond);

void ratio_tsf3(benchmark::State& state) {
    compare(state, afresh("tsf3", large_frame()), [] {
        cv::Mat result;
        cv::ximgproc::fastGlobalSmootherFilter(large_levels(), large_levels(), result, 10, 4);
    });
}
BENCHMARK(ratio_tsf3)->Iterations(10)->Unit(benchmark::kMillisecond);

void ratio_dss(benchmark::State& state) {
    compare(state, afresh("dss", large_frame()), blur_and_canny);
}
BENCHMARK(ratio_dss)->Iterations(10)->Unit(benchmark::kMillisecond);

void ratio_vqm(benchmark::State& state) {
    compare(state, afresh("vqm", large_frame(), {{"mode", "nr"}}), blur_and_canny);
}
BENCHMARK(ratio_vqm)->Iterations(10)->Unit(benchmark::kMillisecond);

void ratio_stereo(benchmark::State& state) {
    constexpr int disparities = 128, block = 3;
    const FramePtr pair = frame_from("DEPTHLENS_BENCH_PAIR", {695, 555});
    compare(state, afresh("measured", *pair, {{"max-disparity", "128"}}), [&] {
        cv::Mat result;
        cv::StereoSGBM::create(0, disparities, block, 24 * block * block, 96 * block * block, 1, 63, 10, 100, 2,
                               cv::StereoSGBM::MODE_HH)
            ->compute(*pair->first().texture, *pair->view(1).texture, result);
    });
}
BENCHMARK(ratio_stereo)->Iterations(5)->Unit(benchmark::kMillisecond);

/// So that filling has work to do.
Frame with_holes(Frame frame) {
    DepthMap depth = *frame.first().depth;
    depth.valid = depth.valid.clone();
    cv::RNG random(1);
    for (int i = 0; i < 200; ++i) {
        const int x = random.uniform(0, depth.valid.cols), y = random.uniform(0, depth.valid.rows);
        cv::circle(depth.valid, {x, y}, 8, 0, cv::FILLED);
    }
    frame.first().depth = std::make_shared<DepthMap>(depth);
    return frame;
}

DepthPtr tiled(const DepthPtr& depth) {
    if (!depth) return nullptr;
    return std::make_shared<DepthMap>(
        DepthMap{cv::repeat(depth->stored, 3, 3), cv::repeat(depth->valid, 3, 3), depth->encoding});
}

/// Every picture of a frame has one size, the truth too.
Frame tiled(Frame frame) {
    for (View& view : frame.views) {
        view.texture = std::make_shared<Texture>(cv::repeat(*view.texture, 3, 3));
        view.depth = tiled(view.depth);
        view.camera.size = view.texture->size();
        for (NamedMap& map : view.maps) map.depth = tiled(map.depth);
    }
    return frame;
}

/// Time, and the most memory beyond what was in use before. Both start from fresh pages.
std::pair<double, double> cost_of(const Work& work) {
    release_spare_picture_memory();
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << "5";  // resets VmHWM
    const double before = status_mib("VmRSS"), time = milliseconds_of(work);
    return {time, status_mib("VmHWM") - before};
}

void nine_times_the_pixels(benchmark::State& state, std::string_view id) {
    static const Frame small = with_holes(*full_hd_frame()), large = tiled(small);
    const auto work_on = [id](const Frame& frame) {
        return id == "bpr" ? Work([&frame] { whole_bpr(frame); }) : afresh(id, frame);
    };
    for ([[maybe_unused]] auto _ : state) {
        std::pair<double, double> once(INFINITY, 0), nine = once;
        for (int round = 0; round < (nine.first > 3000 ? 2 : 5); ++round) {
            once = std::min(once, cost_of(work_on(small)));
            nine = std::min(nine, cost_of(work_on(large)));
        }
        state.counters = {{"ms", once.first},
                          {"MiB", once.second},
                          {"time_ratio", nine.first / once.first},
                          {"memory_ratio", nine.second / once.second}};
    }
}

[[maybe_unused]] const bool registered = [] {
    std::vector<std::string_view> ids{"bpr"};
    for (const Method& method : methods()) {
        if (method.group != MethodGroup::Detect && method.group != MethodGroup::Stereo &&
            method.group != MethodGroup::Bitstream)
            ids.push_back(method.id);
    }
    for (const std::string_view id : ids)
        benchmark::RegisterBenchmark(("nine_times/" + std::string(id)).c_str(), nine_times_the_pixels, id)
            ->Iterations(1)
            ->Unit(benchmark::kSecond);
    return true;
}();

}  // namespace
}  // namespace depthlens::test
