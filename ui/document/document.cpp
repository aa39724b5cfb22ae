#include "ui/document/document.h"

#include "core/pipeline/open_input.h"

namespace depthlens::ui {

Document::Document() {
    for (JobSlot* slot : {&opening_, &evaluating_}) {
        connect(slot, &JobSlot::busy_changed, this, &Document::busy_changed);
        connect(slot, &JobSlot::progressed, this, &Document::progressed);
        connect(slot, &JobSlot::failed, this, &Document::failed);
    }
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
    opening_.start([this, find_spec, recipe = recipe_](const JobSlot::Job& job) {
        const InputSpec spec = find_spec();
        const FrameSourcePtr source = open_input(spec);
        const FramePtr frame = source->frame(0, job.context.part(0, 0.8));
        const auto snapshot = std::make_shared<Snapshot>(evaluate(frame, recipe, cache_, job.context.part(0.8, 1)));
        job.deliver([=, this] {
            evaluating_.cancel();
            spec_ = spec;
            source_ = source;
            snapshot_ = snapshot;
            emit opened();
            emit snapshot_changed();
            if (recipe_.detection != recipe.detection) evaluate_again();
        });
    });
}

void Document::set_recipe(const Recipe& recipe) {
    recipe_ = recipe;
    emit recipe_changed();
    evaluate_again();
}

void Document::evaluate_again() {
    if (!snapshot_) return;
    evaluating_.start([this, frame = snapshot_->frame, recipe = recipe_](const JobSlot::Job& job) {
        const auto snapshot = std::make_shared<Snapshot>(evaluate(frame, recipe, cache_, job.context));
        job.deliver([this, snapshot] {
            snapshot_ = snapshot;
            emit snapshot_changed();
        });
    });
}

void Document::cancel() {
    opening_.cancel();
    evaluating_.cancel();
}

}  // namespace depthlens::ui
