#include "core/pipeline/evaluation.h"

#include <chrono>
#include <utility>

#include "core/base/error.h"
#include "core/base/file_stamp.h"
#include "core/pipeline/run_method.h"

namespace depthlens {
namespace {

/// A layer and its children.
using Family = std::vector<Layer>;

class Evaluation {
public:
    Evaluation(const EvaluationRequest& request, StageCache& cache)
        : request_(request), frame_(*request.frame), cache_(cache) {
        const View& first = frame_.first();
        const std::vector<NamedMap> further = first.maps_of(MapRole::FurtherDepth);
        if (first.texture) add({texture_layer, "Texture", {.picture = first.texture}});
        if (first.depth) add({depth_layer, further.empty() ? "Depth" : first.depth_name, {.depth = first.depth}});
        for (size_t i = 0; i < further.size(); ++i) {
            const DepthPtr& depth = further[i].depth;
            add({.id = further_depth_layer(i),
                 .name = further[i].name,
                 .content = {.depth = depth},
                 .failure = depth ? "" : "This frame lacks it."});
        }
        if (first.is_registered())
            add({recorded_depth_layer, "Depth as recorded", {.depth = first.map(MapRole::Unregistered).depth}});
        if (frame_.truth()) add({truth_layer, "Truth", {.depth = frame_.truth()}});
        for (size_t i = 0; i < std::size(side_layers); ++i) {
            const auto& [texture_id, depth_id, ordinal] = side_layers[i];
            const View& side = frame_.view(i + 1);
            if (side.texture)
                add({.id = texture_id,
                     .name = ordinal + " texture",
                     .content = {.picture = side.texture},
                     .stands_alone = i > 0});
            if (side.depth) add({depth_id, ordinal + " depth", {.depth = side.depth}});
        }
        if (const TexturePtr& own = first.map(MapRole::Rendering).picture)
            add({.id = "synthesized",
                 .name = "Your synthesized view",
                 .content = {.picture = own},
                 .stands_alone = true});
        for (const Step& step : request.recipe.steps) add({step.id, request.recipe.title_of(step)});
    }

    Snapshot run(const Context& context) {
        const auto count = static_cast<double>(families_.size());
        for (size_t i = 0; i < families_.size(); ++i) {
            const Context part = context.part(static_cast<double>(i) / count, static_cast<double>(i + 1) / count);
            families_[i] = completed(families_[i].front(), part);
            if (request_.on_partial && i + 1 < families_.size() && families_[i][0].id != texture_layer)
                request_.on_partial(snapshot());
        }
        return snapshot();
    }

    Family completed(const Layer& pending, const Context& context) const {
        Family family{pending};
        family[0].pending = false;
        if (const Step* step = request_.recipe.step(pending.id)) family = run_step(*step, context.part(0, 0.8));
        if (family[0].content.depth && is_of_first_view(pending.id)) add_assessment(family, context.part(0.8, 1));
        return family;
    }

    Snapshot snapshot() const {
        Snapshot snapshot{.frame = request_.frame, .index = request_.index};
        for (const Family& family : families_)
            snapshot.layers.insert(snapshot.layers.end(), family.begin(), family.end());
        snapshot.elapsed_ms =
            std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start_).count();
        return snapshot;
    }

private:
    void add(const Layer& layer) {
        Family& family = families_.emplace_back();
        if (request_.previous && request_.previous->frame == request_.frame) {
            for (const Layer& old : request_.previous->layers) {
                if (old.id == layer.id || old.parent == layer.id) family.push_back(old);
            }
        }
        if (family.empty()) family.push_back(layer);
        family[0].name = layer.name;
        for (Layer& member : family) member.pending = true;
    }

    Family run_step(const Step& step, const Context& context) const {
        Family family{{.id = step.id,
                       .name = request_.recipe.title_of(step),
                       .made_from = request_.recipe.first_input_of(step.id)}};
        try {
            const MethodResultPtr result = result_of(step, request_, cache_, context);
            family[0].content = result->content;
            family[0].result = result;
            for (const Stage& stage : result->stages)
                family.push_back({.id = step.id + "/" + stage.key,
                                  .name = stage.name,
                                  .content = stage.get(),
                                  .parent = step.id,
                                  .stands_alone = stage.stands_alone});
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            family[0].failure = describe(error);
        }
        return family;
    }

    void add_assessment(Family& family, const Context& context) const {
        const LayerId id = family[0].id;
        const auto assessment = std::make_shared<Assessment>(*assessment_of(id, request_, cache_, context));
        if (const Step* step = request_.recipe.step(id))
            assessment->origins = origins_of(*step, request_, cache_, {context.stop});
        if (assessment->origins) family.push_back({id + "/origin", "Origin", {.map = assessment->origins->map}, id});
        family[0].assessment = assessment;
        if (request_.with_verdicts && id != truth_layer)
            family[0].verdict = verdict_of(id, request_, cache_, {context.stop});
        for (const auto& [detector, found] : assessment->detections) {
            if (found.confidence)
                family.push_back({id + "/suspicion", "Chance of being wrong", {.map = found.confidence}, id});
        }
        if (assessment->comparison)
            family.push_back({id + "/error", "Error", {.map = assessment->comparison->error}, id});
    }

    const EvaluationRequest& request_;
    const Frame& frame_;
    StageCache& cache_;
    std::vector<Family> families_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

DepthPtr input_depth(const Frame& frame, const LayerId& id) {
    const std::vector<NamedMap> further = frame.first().maps_of(MapRole::FurtherDepth);
    for (size_t i = 0; i < further.size(); ++i) {
        if (id == further_depth_layer(i)) return further[i].depth;
    }
    if (!is_of_first_view(id)) throw InputError("a method works on the first view's depth only");
    return id == truth_layer ? frame.truth() : frame.first().depth;
}

Provenance provenance_of(const LayerId& id, const EvaluationRequest& request) {
    const Step* step = request.recipe.step(id);
    if (!step) return {request.source, {1.0 * static_cast<uint32_t>(std::hash<LayerId>()(id))}};
    Provenance provenance = provenance_of(step->input, request);
    const std::vector<double> own =
        settings_of(*step->method, step->options, step->pinned_detection.value_or(request.recipe.detection()));
    provenance.settings.push_back(static_cast<uint32_t>(std::hash<std::string_view>()(step->method->id)));
    provenance.settings.insert(provenance.settings.end(), own.begin(), own.end());
    return provenance;
}

DepthPtr depth_of(const LayerId& id, const EvaluationRequest& request, StageCache& cache, const std::stop_token& stop) {
    const Step* step = request.recipe.step(id);
    return step ? result_of(*step, request, cache, {stop})->content.depth : input_depth(*request.frame, id);
}

FrameLookup frames_around(const PlaceInWhole& place, const LayerId& id, const EvaluationRequest& request,
                          StageCache& cache, const std::stop_token& stop) {
    return [place, id, &request, &cache, stop](int offset) -> std::optional<FrameDepth> {
        EvaluationRequest at{.recipe = request.recipe,
                             .source = place.source,
                             .index = place.index + offset,
                             .sequence_sample = request.sequence_sample};
        if (!at.source || at.index < 0 || at.index >= at.source->frame_count()) return std::nullopt;
        try {
            at.frame = at.source->frame(at.index, {stop});
        } catch (const InputChanged&) {
            throw;
        } catch (const InputError&) {
            return std::nullopt;
        }
        if (at.frame->size() != request.frame->size()) return std::nullopt;  // another photo of a collection
        return FrameDepth{at.frame, depth_of(id, at, cache, stop)};
    };
}

FrameLookup adjacent_frames(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                            const std::stop_token& stop) {
    const auto whole = request.source ? request.source->place_in_whole(request.index) : std::nullopt;
    return frames_around(whole.value_or(PlaceInWhole{request.source, request.index}), id, request, cache, stop);
}

/// A layer's depth as a method gets it. It refers to the arguments.
MethodInput input_from(const LayerId& id, const EvaluationRequest& request, const OptionValues& detection,
                       StageCache& cache, const std::stop_token& stop) {
    return {*request.frame,
            depth_of(id, request, cache, stop),
            detection,
            cache,
            frames_around({request.source, request.index}, id, request, cache, stop),
            request.sequence_sample,
            request.source ? request.source->info(request.index).number : 0,
            request.index,
            provenance_of(id, request),
            request.source ? request.source->frame_count() : 1,
            adjacent_frames(id, request, cache, stop)};
}

/// The request without the evidence that is slow to weigh. Nothing if that makes no difference, or if an earlier result
/// can stay in view meanwhile.
std::optional<EvaluationRequest> first_look(const EvaluationRequest& request) {
    const bool is_sequence =
        request.source && (request.source->frame_count() > 1 || request.source->place_in_whole(request.index));
    if (!request.on_partial || !(is_sequence || request.frame->view(1).texture)) return std::nullopt;
    const auto shown = [&](const LayerId& id) {
        const Layer* layer =
            request.previous && request.previous->frame == request.frame ? request.previous->find(id) : nullptr;
        return layer ? layer->assessment : nullptr;
    };
    EvaluationRequest quick = request;
    const auto quicken = [](OptionValues& options) {
        const OptionValues before = std::exchange(options, quickened(options));
        return before != options;
    };
    const AssessmentPtr of_depth = shown(depth_layer);
    bool is_news =
        quicken(quick.recipe.detector_options()) && !(of_depth && of_depth->detector == request.recipe.detector);
    for (Step& step : quick.recipe.steps) {
        step.name = request.recipe.title_of(*request.recipe.step(step.id));
        is_news |= quicken(step.options) && !shown(step.id);
    }
    return is_news ? std::optional(quick) : std::nullopt;
}

}  // namespace

MethodResultPtr result_of(const Step& step, const EvaluationRequest& request, StageCache& cache,
                          const Context& context) {
    const OptionValues& detection = step.pinned_detection ? *step.pinned_detection : request.recipe.detection();
    return run_method(
        *step.method,
        input_from(step.method->needs_depth ? step.input : depth_layer, request, detection, cache, context.stop),
        step.options, context);
}

OriginsPtr origins_of(const Step& step, const EvaluationRequest& request, StageCache& cache, const Context& context) {
    if (step.method->group != MethodGroup::Refine) return nullptr;
    const LayerId& from = step.method->needs_depth ? step.input : depth_layer;
    const Step* before = request.recipe.step(from);
    const DepthPtr result = result_of(step, request, cache, context)->content.depth;
    const DepthPtr input = depth_of(from, request, cache, context.stop);
    if (!input || !result) return nullptr;
    const OriginsPtr earlier = before ? origins_of(*before, request, cache, {context.stop}) : nullptr;
    return cache.get<Origins>({"origins", {input, result, earlier}, {}},
                              [&] { return trace_origins(*input, *result, earlier.get()); });
}

AssessmentPtr assessment_of(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                            const Context& context) {
    // A result may be a mean over its neighbouring frames, which then are no evidence for it.
    const FrameLookup adjacent = request.recipe.step(id) ? no_frame : adjacent_frames(id, request, cache, context.stop);
    return assess(*request.frame, depth_of(id, request, cache, context.stop), request.recipe, cache, context,
                  request.thoroughness, adjacent);
}

VerdictPtr verdict_of(const LayerId& id, const EvaluationRequest& request, StageCache& cache, const Context& context,
                      Care care) {
    const MethodInput input = input_from(id, request, request.recipe.detection(), cache, context.stop);
    if (!input.depth) throw InputError("a verdict needs a depth map (--depth)");
    return diagnose(input, context, care);
}

LayerContent content_of(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                        const Context& context) {
    if (const Step* step = request.recipe.step(id)) return result_of(*step, request, cache, context)->content;
    const Snapshot snapshot =
        id.find('/') == std::string::npos ? pending_snapshot(request) : evaluate(request, cache, context);
    if (const Layer* layer = snapshot.find(id)) return layer->content;
    if (request.thoroughness == Thoroughness::Everything) return {};
    EvaluationRequest thorough = request;  // a map of the detector that is not drawn
    thorough.thoroughness = Thoroughness::Everything;
    return content_of(id, thorough, cache, context);
}

Layer evaluate_layer(const LayerId& id, const EvaluationRequest& request, StageCache& cache, const Context& context) {
    const Evaluation evaluation(request, cache);
    const Snapshot pending = evaluation.snapshot();
    const Layer* layer = pending.find(id);
    return layer ? evaluation.completed(*layer, context).front()
                 : Layer{.id = id, .failure = "the input has no such layer"};
}

Snapshot failed_snapshot(const EvaluationRequest& request, const InputError& error) {
    const std::string failure = error.what();
    const auto* partial = dynamic_cast<const FrameWithoutDepth*>(&error);
    Snapshot snapshot = pending_snapshot({.frame = request.frame, .recipe = request.recipe, .index = request.index});
    snapshot.failure = failure;
    for (Layer& layer : snapshot.layers) {
        layer = {.id = layer.id, .name = layer.name};
        if (partial && layer.id == texture_layer)
            layer.content.picture = partial->frame->first().texture;
        else
            layer.failure = failure;
    }
    return snapshot;
}

Snapshot pending_snapshot(const EvaluationRequest& request) {
    StageCache unused;
    return Evaluation(request, unused).snapshot();
}

Snapshot evaluate(const EvaluationRequest& request, StageCache& cache, const Context& context) {
    const std::optional<EvaluationRequest> quick = first_look(request);
    if (!quick) return Evaluation(request, cache).run(context);
    EvaluationRequest whole = request;
    whole.previous = std::make_shared<Snapshot>(Evaluation(*quick, cache).run(context.part(0, 0.2)));
    request.on_partial(pending_snapshot(whole));
    return Evaluation(whole, cache).run(context.part(0.2, 1));
}

}  // namespace depthlens
