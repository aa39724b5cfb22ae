#include "ui/document/document.h"

#include "core/pipeline/open_input.h"
#include "ui/document/recipe_change.h"

namespace depthlens::ui {

Document::Document() : history_(new QUndoStack(this)) {
    for (JobSlot* slot : {&opening_, &evaluating_}) {
        track(*slot);
        connect(slot, &JobSlot::failed, this, &Document::failed);
    }
    partial_delay_.setSingleShot(true);
    partial_delay_.setInterval(60);
    connect(&partial_delay_, &QTimer::timeout, this, [this] { publish(partial_); });
}

void Document::track(JobSlot& slot) {
    tracked_.push_back(&slot);
    connect(&slot, &JobSlot::busy_changed, this, &Document::busy_changed);
    connect(&slot, &JobSlot::progressed, this, &Document::progressed);
}

bool Document::busy() const {
    return std::any_of(tracked_.begin(), tracked_.end(), [](const JobSlot* slot) { return slot->busy(); });
}

void Document::open(const InputSpec& spec) {
    open_with([spec] { return spec; });
}

void Document::open_paths(const std::vector<Path>& paths, const InputSpec& flags) {
    open_with([paths, flags, open = spec_] {
        InputSpec spec = assign_roles(paths, flags);
        if (spec.texture.empty()) {
            spec.texture = open.texture;
        } else if (spec.depth.empty() && open.texture.empty()) {
            spec.depth = open.depth;
            if (!open.depth.empty()) spec.overrides = open.overrides;
        }
        return spec;
    });
}

void Document::open_with(const std::function<InputSpec()>& find_spec) {
    opening_.start([this, find_spec](const JobSlot::Job& job) {
        const InputSpec spec = find_spec();
        const FrameSourcePtr source = open_input(spec);
        const FramePtr frame = source->frame(0, job.context);
        job.deliver([=, this] {
            spec_ = spec;
            source_ = source;
            range_giver_ = frame->view.depth;
            snapshot_ = std::make_shared<Snapshot>(pending_snapshot({frame, recipe_}));
            evaluate_frame(frame);
            emit opened();
            emit snapshot_changed();
        });
    });
}

void Document::edit(const QString& description, const std::function<void(Recipe&)>& change) {
    Recipe recipe = recipe_;
    change(recipe);
    if (recipe != recipe_) history_->push(new RecipeChange(*this, description, recipe));
}

void Document::set_recipe(const Recipe& recipe) {
    const auto same_layer = [](const Step& a, const Step& b) { return a.id == b.id && a.method == b.method; };
    const bool same_layers =
        std::equal(recipe.steps.begin(), recipe.steps.end(), recipe_.steps.begin(), recipe_.steps.end(), same_layer);
    recipe_ = recipe;
    if (snapshot_) evaluate_frame(snapshot_->frame);
    emit recipe_changed();
    if (snapshot_ && !same_layers)
        publish(std::make_shared<Snapshot>(
            pending_snapshot({.frame = snapshot_->frame, .recipe = recipe_, .previous = snapshot_})));
}

void Document::evaluate_frame(const FramePtr& frame) {
    partial_delay_.stop();
    partial_.reset();
    evaluating_.start([this, request = EvaluationRequest{.frame = frame, .recipe = recipe_, .previous = snapshot_}](
                          const JobSlot::Job& job) mutable {
        request.on_partial = [&](Snapshot partial) {
            job.deliver([this, shared = std::make_shared<Snapshot>(std::move(partial))] {
                partial_ = shared;
                if (!partial_delay_.isActive()) partial_delay_.start();
            });
        };
        job.deliver([this, snapshot = std::make_shared<Snapshot>(evaluate(request, cache_, job.context))] {
            publish(snapshot);
        });
    });
}

void Document::publish(const SnapshotPtr& snapshot) {
    partial_delay_.stop();
    snapshot_ = snapshot;
    partial_ = snapshot_;
    emit snapshot_changed();
}

void Document::cancel() {
    const bool was_evaluating = evaluating_.busy();
    for (JobSlot* slot : tracked_) slot->cancel();
    if (!was_evaluating) return;
    // What was not finished must not pass for the result of the present settings.
    auto stopped = std::make_shared<Snapshot>(partial_ ? *partial_ : pending_snapshot({snapshot_->frame, recipe_}));
    std::erase_if(stopped->layers, [](const Layer& layer) { return layer.pending && !layer.parent.empty(); });
    for (Layer& layer : stopped->layers) {
        if (!std::exchange(layer.pending, false)) continue;
        layer.assessment.reset();
        if (!recipe_.step(layer.id)) continue;
        layer.content = {};
        layer.failure = tr("Cancelled. Run it again, or change a setting.").toStdString();
    }
    publish(stopped);
}

void Document::finish_cancelled_work() {
    if (snapshot_ && !evaluating_.busy()) evaluate_frame(snapshot_->frame);
}

}  // namespace depthlens::ui
