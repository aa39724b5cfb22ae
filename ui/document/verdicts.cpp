#include "ui/document/verdicts.h"

#include <opencv2/core/utility.hpp>

#include "core/base/error.h"

namespace depthlens::ui {

Verdicts::Verdicts(Document& document, ViewState& view) : document_(document), view_(view) {
    connect(&document, &Document::source_changed, this, [this] {
        entries_.clear();
        played_.clear();
        emit changed();
    });
    connect(&document, &Document::snapshot_changed, this, [this] {
        // A few may wait, to even out the pace. Beyond that the verdict skips frames, and does not fall behind.
        // A step's result soon leaves the cache, and would be worked out again.
        const size_t most_waiting = document_.recipe().step(*view_.inspected) ? 1 : 4;
        if (document_.playing() && keeps_up()) played_.push_back(document_.snapshot());
        while (played_.size() > most_waiting) played_.pop_front();
        carry_on();
    });
    connect(&document, &Document::playing_changed, this, [this] {
        played_.clear();
        running_.reset();
        judging_.cancel();
        for (JobSlot& slot : glancing_) slot.cancel();
        carry_on();
    });
    for (const JobSlot& slot : glancing_)
        connect(&slot, &JobSlot::busy_changed, this, [this](bool busy) {
            if (!busy) glance_at_next();
        });
    view.inspected.watch(this, [this] { carry_on(); });
}

Verdicts::Entry Verdicts::latest(const LayerId& id) const {
    const auto found = entries_.find(id);
    return found == entries_.end() ? Entry() : found->second;
}

bool Verdicts::is_current(const Layer& layer) const {
    const Entry entry = latest(layer.id);
    return layer.content.depth && entry.depth.lock() == layer.content.depth && entry.care == Care::Full;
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
    if (document_.playing()) return glance_at_next();
    const std::optional<Task> task = next_task();
    if (task == std::exchange(running_, task)) return;
    task ? judge(*task, *document_.snapshot(), Care::Full, judging_) : judging_.cancel();
}

bool Verdicts::keeps_up() const {
    constexpr int pixels_per_core = 250'000;
    return document_.snapshot()->frame->size().area() / pixels_per_core < cv::getNumThreads();
}

void Verdicts::glance_at_next() {
    while (!played_.empty()) {
        // The first glance waits for the whole sequence's alignment, which a second would only work out again.
        const auto idle = std::ranges::find(glancing_, false, &JobSlot::busy);
        if (idle == glancing_.end() || (!latest(*view_.inspected).is_pooled && glancing_[0].busy())) return;
        const SnapshotPtr snapshot = played_.front();
        played_.pop_front();
        if (const Layer* layer = snapshot->find(*view_.inspected); layer && !layer->pending && layer->content.depth)
            judge({layer->id, layer->content.depth, true}, *snapshot, Care::Glance, *idle);
    }
}

void Verdicts::judge(const Task& task, const Snapshot& snapshot, Care care, JobSlot& slot) {
    EvaluationRequest request{snapshot.frame, document_.recipe(), document_.source(), snapshot.index};
    request.sequence_sample = document_.sequence_sample();
    slot.start([this, task, request, care, turn = ++turns_, &cache = document_.cache()](const JobSlot::Job& job) {
        if (care == Care::Full) JobSlot::give_way(job.context, 60);
        Entry entry{
            .depth = task.depth, .frame = request.index, .is_pooled = task.is_pooled, .care = care, .turn = turn};
        try {
            entry.verdict = task.is_pooled ? verdict_of(task.id, request, cache, {job.context.stop}, care)
                                           : diagnose({*request.frame, task.depth, request.recipe.detection(), cache},
                                                      {job.context.stop});
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            entry.failure = describe(error);
        }
        job.deliver([this, id = task.id, entry] {
            if (entry.turn > latest(id).turn) entries_[id] = entry;
            running_.reset();
            carry_on();
            emit changed();
        });
    });
}

}  // namespace depthlens::ui
