#include "core/studies/metrics/item_metrics.h"

#include <algorithm>

#include "core/io/sources/frame_cache.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/open_input.h"
#include "core/pipeline/run_method.h"

namespace depthlens {
namespace {

double bad_point_rate(const Frame& frame, const std::string& metric, StageCache& cache, const Context& context) {
    if (!frame.first().texture) throw InputError("it needs the colour image, in a column 'texture'");
    Recipe recipe;
    recipe.detector = &detector_named(metric == "verified" ? metric : "paper");
    const BadPointRate rate =
        assess(frame, frame.first().depth, recipe, cache, context, Thoroughness::DrawnOnly)->rate();
    return metric == "bpr-boundary" ? rate.boundary : rate.all;
}

double score_in(const MethodResult& result) {
    for (const Figure& figure : result.figures) {
        if (figure.key == "score") return figure.value;
    }
    return NAN;
}

}  // namespace

std::vector<std::string> built_in_metrics() {
    std::vector<std::string> names{"bpr", "bpr-boundary", "verified"};
    for (const Method* method : methods_of(MethodGroup::Score)) names.emplace_back(method->id);
    std::erase(names, "judge");  // it gives several figures and no one score
    return names;
}

FrameSourcePtr open_item(const ScoredItem& item, const InputSpec& flags) {
    if (item.depth.empty()) throw InputError("the table has no column 'depth' (or 'file')");
    InputSpec spec = reading_flags(flags);
    spec.depth = item.depth;
    spec.texture = item.texture;
    spec.other_texture = item.other_texture;
    return std::make_shared<FrameCache>(open_input(spec));
}

double measure_item(const FrameSourcePtr& source, const std::string& metric, const Context& context) {
    const std::vector<const Method*> scorers = methods_of(MethodGroup::Score);
    const auto found = std::ranges::find_if(scorers, [&](const Method* m) { return m->id == metric; });
    const Method* method = found == scorers.end() ? nullptr : *found;
    EvaluationRequest request{.source = source};
    if (method) request.sequence_sample = sample_depths(*source, *first_readable_frame(*source, context), context);
    StageCache cache;
    std::vector<double> values;
    for (const int index : frames_to_average(method ? *method : Method{}, source->frame_count())) {
        context.throw_if_stopped();
        request.index = index;
        request.frame = source->frame(index, context);
        cache.next_frame();
        const double value =
            method ? score_in(*result_of({.method = method, .options = method->defaults}, request, cache, context))
                   : bad_point_rate(*request.frame, metric, cache, context);
        if (std::isfinite(value)) values.push_back(value);
    }
    if (values.empty()) throw InputError("it has no value for this map");
    return cv::mean(values)[0];
}

DssExample dss_example(const FrameSource& source, const ScoredItem& item, const Context& context) {
    DssExample example{{}, item.score, item.scene};
    for (const int index : frames_to_average(method_named("dss"), source.frame_count())) {
        const DepthPtr depth = source.frame(index, context)->first().depth;
        if (cv::countNonZero(depth->valid) > 0) example.frames.push_back(dss_features(dss_levels(*depth), context));
    }
    if (example.frames.empty()) throw InputError(item.depth, "every pixel is missing");
    return example;
}

}  // namespace depthlens
