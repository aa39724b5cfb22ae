#include "core/studies/rate/depth_rate_study.h"

#include <fmt/format.h>

#include <mutex>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/studies/rate/stretch.h"

namespace depthlens {
namespace {

std::string name_of(const CodingVariant& variant) {
    const std::string filter = fmt::format("two-stage filter {}", static_cast<int>(variant.filter));
    if (variant.filter == PostFilter::None) return variant.nonlinear ? "Non-linear" : "Plain";
    return (variant.nonlinear ? "Non-linear, " : "Plain, ") + filter;
}

}  // namespace

std::string CodingVariant::key() const {
    const std::string filter_key(post_filter_names[static_cast<size_t>(filter)]);
    if (filter == PostFilter::None) return nonlinear ? "ndr" : "plain";
    return nonlinear ? "ndr+" + filter_key : filter_key;
}

CodingVariant CodingVariant::named(std::string_view key) {
    std::vector<std::string> keys;
    for (const bool nonlinear : {false, true}) {
        for (size_t filter = 0; filter < post_filter_names.size(); ++filter) {
            const CodingVariant variant{nonlinear, static_cast<PostFilter>(filter)};
            if (keys.emplace_back(variant.key()) == key) return variant;
        }
    }
    throw InputError(fmt::format("there is no variant '{}'; choose from {}", key, fmt::join(keys, ", ")));
}

DepthCodingOptions CodingVariant::applied_to(DepthCodingOptions options) const {
    if (!nonlinear || options.law == DepthLaw::Linear)
        options.law = nonlinear ? DepthLaw::Exponential : DepthLaw::Linear;
    options.filter = filter;
    return options;
}

RateStudy study_depth_coding(const FrameSource& source, const DepthStudyRequest& request, const Context& context,
                             const RateStudySink& on_point) {
    const FramePtr first_frame = source.frame(0, {context.stop});
    if (!first_frame->first().depth) throw InputError("coding needs a depth map (--depth)");
    const DepthPtr sample = sample_depths(source, *first_frame, context);
    const int count = source.frame_count();
    RateStudy study{.frames = count, .frames_per_second = source.frames_per_second()};
    for (const CodingVariant& variant : request.variants) study.add_curve(variant.key(), name_of(variant), request.qps);

    std::mutex mutex;
    for (int first = 0, end = 0; first < count; first = end) {
        end = end_of_stretch(first, count, request.coding.group_length());
        std::vector<FramePtr> frames;
        for (int i = first; i < end; ++i) frames.push_back(source.frame(i, {context.stop}));
        const Stretch stretch(std::move(frames), sample, request.coding.position, request.detection, {context.stop});
        if (first == 0 && stretch.has_second_depth())
            study.remarks.emplace_back("Both views' depth maps are coded, and count in the rate.");
        // A job is one QP, linear or not: the variants that differ only in their filter share its streams.
        const auto run_job = [&](int job, int) {
            std::vector<CodedTrack> tracks;
            for (size_t i = 0; i < request.variants.size(); ++i) {
                if (request.variants[i].nonlinear != (job % 2 == 1)) continue;
                DepthCodingOptions options = request.variants[i].applied_to(request.coding);
                options.qp = request.qps[job / 2];
                if (tracks.empty()) tracks = stretch.code(options, {context.stop});
                const RatePoint point = stretch.measure(tracks, options, {context.stop});
                const std::lock_guard lock(mutex);
                study.curves[i].points[job / 2].add(point);
                if (on_point) on_point(study);
            }
        };
        parallel_blocks(2 * static_cast<int>(request.qps.size()), 1,
                        context.part(1.0 * first / count, 1.0 * end / count), run_job);
    }
    return study;
}

}  // namespace depthlens
