#include "ui/document/verdicts.h"

#include "core/base/error.h"

namespace depthlens::ui {

Verdicts::Verdicts(Document& document, ViewState& view) : document_(document), view_(view) {
    connect(&document, &Document::source_changed, this, [this] {
        entries_.clear();
        emit changed();
    });
    connect(&document, &Document::snapshot_changed, this, &Verdicts::carry_on);
    connect(&document, &Document::playing_changed, this, &Verdicts::carry_on);
    view.inspected.watch(this, [this] { carry_on(); });
}

Verdicts::Entry Verdicts::latest(const LayerId& id) const {
    const auto found = entries_.find(id);
    return found == entries_.end() ? Entry() : found->second;
}

bool Verdicts::is_current(const Layer& layer) const {
    return layer.content.depth && latest(layer.id).depth.lock() == layer.content.depth;
}

VerdictPtr Verdicts::current(const LayerId& id) const {
    const Layer* layer = document_.layer(id);
    return layer && is_current(*layer) ? latest(id).verdict : nullptr;
}

Snapshot Verdicts::judged_snapshot() const {
    Snapshot snapshot = *document_.snapshot();
    for (Layer& layer : snapshot.layers) layer.verdict = current(layer.id);
    return snapshot;
}

std::optional<Verdicts::Task> Verdicts::next_task() const {
    // Playback needs both cores.
    if (document_.playing()) return std::nullopt;
    const auto is_ready = [](const Layer& layer) { return layer.assessment && layer.content.depth; };
    const Layer* inspected = document_.layer(*view_.inspected);
    const bool can_pool = inspected && is_ready(*inspected) && document_.frame_count() > 1;
    // What was pooled for an input's other frames is cached, and a result's may have changed.
    const bool was_pooled = can_pool && latest(inspected->id).is_pooled && !document_.recipe().step(inspected->id);
    if (inspected && is_ready(*inspected) && !is_current(*inspected))
        return Task{inspected->id, inspected->content.depth, was_pooled};
    for (const Layer& layer : document_.layers()) {
        if (is_ready(layer) && layer.id != truth_layer && !is_current(layer))
            return Task{layer.id, layer.content.depth};
    }
    if (can_pool && !latest(inspected->id).is_pooled) return Task{inspected->id, inspected->content.depth, true};
    return std::nullopt;
}

void Verdicts::carry_on() {
    std::erase_if(entries_, [this](const auto& entry) { return !document_.layer(entry.first); });
    const std::optional<Task> task = next_task();
    if (task == std::exchange(running_, task)) return;
    if (!task) return judging_.cancel();
    const SnapshotPtr& snapshot = document_.snapshot();
    EvaluationRequest request{snapshot->frame, document_.recipe(), document_.source(), snapshot->index};
    request.sequence_sample = document_.sequence_sample();
    judging_.start([this, task = *task, request, &cache = document_.cache()](const JobSlot::Job& job) {
        JobSlot::give_way(job.context, 60);
        Entry entry{.depth = task.depth, .frame = request.index, .is_pooled = task.is_pooled};
        try {
            entry.verdict = task.is_pooled ? verdict_of(task.id, request, cache, {job.context.stop})
                                           : diagnose({*request.frame, task.depth, request.recipe.detection(), cache},
                                                      {job.context.stop});
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            entry.failure = describe(error);
        }
        job.deliver([this, id = task.id, entry] {
            entries_[id] = entry;
            running_.reset();
            carry_on();
            emit changed();
        });
    });
}

}  // namespace depthlens::ui
