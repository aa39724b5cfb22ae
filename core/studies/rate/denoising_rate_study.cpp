#include "core/studies/rate/denoising_rate_study.h"

#include <algorithm>
#include <mutex>

#include "core/base/parallel.h"
#include "core/data/method.h"
#include "core/pipeline/evaluation.h"
#include "core/studies/rate/stretch.h"

namespace depthlens {
namespace {

/// For each step, the frames with its depth and no other.
using Estimates = std::vector<std::vector<FramePtr>>;

Estimates estimates_of(const std::vector<Step>& steps, const FrameSourcePtr& source, cv::Range frames,
                       StageCache& cache, const Context& context) {
    Estimates estimates(steps.size());
    for (int index = frames.start; index < frames.end; ++index) {
        context.report(1.0 * (index - frames.start) / frames.size());
        cache.next_frame();
        const EvaluationRequest at{.frame = source->frame(index, {context.stop}), .source = source, .index = index};
        for (size_t i = 0; i < steps.size(); ++i) {
            const DepthPtr depth = result_of(steps[i], at, cache, {context.stop})->content.depth;
            const auto frame = std::make_shared<Frame>(Frame{{at.frame->first(), at.frame->view(1)}});
            frame->views[0].depth = depth;
            frame->views[1].depth = nullptr;
            estimates[i].push_back(frame);
        }
    }
    return estimates;
}

/// The nearest and the farthest value of every map, so that a level means the same on all curves.
DepthPtr extremes_of(const Estimates& estimates) {
    cv::Mat1f extremes;
    for (const std::vector<FramePtr>& frames : estimates) {
        for (const FramePtr& frame : frames) {
            const ValueRange range = full_range(frame->first().depth->stored, frame->first().depth->valid);
            for (const double value : {range.low, range.high}) extremes.push_back(static_cast<float>(value));
        }
    }
    return std::make_shared<DepthMap>(DepthMap::from_stored(extremes, estimates[0][0]->first().depth->encoding));
}

}  // namespace

RateStudy study_denoising(const FrameSourcePtr& source, const DenoisingStudyRequest& request, const Context& context,
                          const RateStudySink& on_point) {
    const int count = source->frame_count();
    if (count < 2) throw InputError("denoising works over time, so it needs at least two frames of two views");
    RateStudy study{.frames = count, .frames_per_second = source->frames_per_second()};
    std::vector<Step> steps;
    for (const std::string& key : request.denoisers) {
        steps.push_back({.method = request.stereo.method, .options = request.stereo.options});
        steps.back().options.parse("denoise", key);
        study.add_curve(key, key == "none" ? "Original views" : "Denoised by " + key, request.qps);
    }
    const DepthCodingOptions coding{
        .standard = request.coding.standard, .prediction = Prediction::Inter, .period = request.coding.period};

    std::mutex mutex;
    StageCache cache;
    for (int first = 0, end = 0; first < count; first = end) {
        end = end_of_stretch(first, count, coding.period);
        const Context part = context.part(1.0 * first / count, 1.0 * end / count), quiet{context.stop};
        const Estimates estimates = estimates_of(steps, source, {first, end}, cache, part.part(0, 0.6));
        const DepthPtr sample = extremes_of(estimates);
        const View& second = estimates[0][0]->view(1);
        std::vector<Stretch> stretches;
        for (const std::vector<FramePtr>& frames : estimates)
            stretches.emplace_back(frames, sample, second.is_calibrated ? 1 : second.position, std::nullopt, quiet);
        const auto run_job = [&](int job, int) {
            const size_t curve = job % steps.size(), place = job / steps.size();
            DepthCodingOptions options = coding;
            options.qp = request.qps[place];
            const RatePoint point = stretches[curve].measure(stretches[curve].code(options, quiet), options, quiet);
            const std::lock_guard lock(mutex);
            study.curves[curve].points[place].add(point);
            if (on_point) on_point(study);
        };
        parallel_blocks(static_cast<int>(steps.size() * request.qps.size()), 1, part.part(0.6, 1), run_job);
    }
    return study;
}

}  // namespace depthlens
