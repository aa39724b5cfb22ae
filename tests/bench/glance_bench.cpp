#include <benchmark/benchmark.h>
#include <QElapsedTimer>
#include <QString>

#include <cmath>

#include "core/io/sources/frame_cache.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/open_input.h"

namespace depthlens::test {
namespace {

std::vector<FindingKind> faults_of(const Verdict& verdict) {
    std::vector<FindingKind> kinds;
    for (const Finding& finding : verdict.findings) {
        if (finding.severity == Severity::Fault) kinds.push_back(finding.kind);
    }
    std::ranges::sort(kinds);
    return kinds;
}

/// Sets a glance against the full verdict, on each frame of the sequence that DEPTHLENS_BENCH_INPUT names.
void glance(benchmark::State& state) {
    const QString folder = qEnvironmentVariable("DEPTHLENS_BENCH_INPUT");
    if (folder.isEmpty()) {
        state.SkipWithError("DEPTHLENS_BENCH_INPUT names no sequence");
        return;
    }
    EvaluationRequest request{.source = std::make_shared<FrameCache>(open_input(discover({folder.toStdString()})))};
    StageCache cache;
    request.frame = request.source->frame(0, {});
    verdict_of(depth_layer, request, cache);
    const int frames = request.source->frame_count();
    const auto add = [&](const char* name, double value) { state.counters[name].value += value / (frames - 1); };
    const auto timed = [&](const char* name, Care care) {
        QElapsedTimer clock;
        clock.start();
        VerdictPtr verdict = verdict_of(depth_layer, request, cache, {}, care);
        add(name, static_cast<double>(clock.nsecsElapsed()) / 1e6);
        return verdict;
    };
    for ([[maybe_unused]] auto _ : state) {
        for (request.index = 1; request.index < frames; ++request.index) {
            cache.next_frame();
            request.frame = request.source->frame(request.index, {});
            const VerdictPtr quick = timed("glance_ms", Care::Glance), full = timed("full_ms", Care::Full);
            add("glance_share", quick->wrong_share);
            add("full_share", full->wrong_share);
            add("shares_apart", std::abs(quick->wrong_share - full->wrong_share));
            add("same_faults", faults_of(*quick) == faults_of(*full) ? 1 : 0);
        }
    }
}
BENCHMARK(glance)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace depthlens::test
