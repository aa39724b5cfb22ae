#include "ui/document/sequence_scores.h"

namespace depthlens::ui {

SequenceScores::SequenceScores(Document& document) : document_(document) {
    connect(&document, &Document::source_changed, this, &SequenceScores::start_over);
    connect(&document, &Document::recipe_changed, this, &SequenceScores::start_over);
    connect(&document, &Document::playing_changed, this, &SequenceScores::carry_on);
    connect(&document, &Document::snapshot_changed, this, &SequenceScores::take_shown_frame);
}

void SequenceScores::set_with_verdicts(bool with) {
    if (std::exchange(with_verdicts_, with) != with && with) start_over();
}

void SequenceScores::start_over() {
    shown_.cancel();
    frames_.assign(document_.frame_count() > 1 ? document_.frame_count() : 0, {});
    carry_on();
    emit changed();
}

void SequenceScores::carry_on() {
    std::vector<int> unknown;
    for (int i = 0; i < std::ssize(frames_); ++i) {
        if (!frames_[i].is_known()) unknown.push_back(i);
    }
    // Playback needs both cores, and scores its own frames.
    if (unknown.empty() || document_.playing()) {
        scoring_.cancel();
        return;
    }
    EvaluationRequest request = document_.sequence_request();
    request.with_verdicts = with_verdicts_;
    scoring_.start([this, unknown, request](const JobSlot::Job& job) {
        JobSlot::give_way(job.context, 300);
        score_frames(request, unknown, {job.context.stop}, [&](int index, const FrameScores& scores) {
            job.deliver([this, index, scores] {
                frames_.at(index) = scores;
                emit changed();
            });
            if (!JobSlot::all_idle()) JobSlot::give_way(job.context, 100);
        });
    });
}

void SequenceScores::take_shown_frame() {
    const SnapshotPtr snapshot = document_.snapshot();
    if (with_verdicts_ || !document_.playing() || frames_.empty() || frames_.at(snapshot->index).is_known()) return;
    if (std::ranges::any_of(snapshot->layers, [](const Layer& layer) { return layer.pending; })) return;
    shown_.start([this, snapshot](const JobSlot::Job& job) {
        job.deliver([this, index = snapshot->index, scores = scores_of(*snapshot)] {
            frames_.at(index) = scores;
            emit changed();
        });
    });
}

}  // namespace depthlens::ui
