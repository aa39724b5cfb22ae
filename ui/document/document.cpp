#include "ui/document/document.h"

#include <QUndoGroup>

#include "core/base/file_stamp.h"
#include "core/io/sources/frame_cache.h"
#include "core/pipeline/open_input.h"
#include "ui/document/recipe_change.h"

namespace depthlens::ui {

Document::Document()
    : histories_(new QUndoGroup(this)),
      own_history_(new QUndoStack(histories_)),
      passing_history_(new QUndoStack(histories_)) {
    set_history_aside(false);
    for (JobSlot* slot : {&opening_, &evaluating_}) {
        track(*slot);
        connect(slot, &JobSlot::failed, this, &Document::failed);
    }
    connect(&evaluating_, &JobSlot::busy_changed, this, [this](bool busy) {
        if (!busy && evaluated_frame_ != wanted_frame_) evaluate_wanted_frame();
    });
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
    return std::ranges::any_of(tracked_, [](const JobSlot* slot) { return slot->busy(); });
}

void Document::open(const InputSpec& spec, std::optional<int> frame, const std::function<void()>& on_success) {
    open_with([spec](InputSpec& attempt) { attempt = spec; }, frame,
              [this, on_success] {
                  emit opened();
                  if (on_success) on_success();
              });
}

void Document::open_paths(const std::vector<Path>& paths, const InputSpec& flags) {
    const auto find_spec = [paths, flags, open = spec_](InputSpec& attempt) {
        attempt = discover(paths, flags, !open.texture.empty());
        if ((paths.size() == 1 || !attempt.further_depths.empty()) && open.demo.empty())
            attempt = joined(attempt, open, paths[0]);
    };
    open_with(find_spec, {}, [this] { emit opened(); });
}

void Document::reload() {
    if (!opening_.busy()) open_with([spec = spec_](InputSpec& attempt) { attempt = spec; }, wanted_frame_, [] {});
}

void Document::open_with(const std::function<void(InputSpec&)>& find_spec, std::optional<int> frame_index,
                         const std::function<void()>& on_success) {
    opening_.start([=, this](const JobSlot::Job& job) {
        InputSpec spec;
        try {
            find_spec(spec);
            const auto source = std::make_shared<FrameCache>(open_input(spec));
            int first = 0;
            const FramePtr frame = first_readable_frame(*source, job.context, &first);
            const DepthPtr sequence_sample = sample_depths(*source, *frame, job.context);
            job.deliver([=, this] {
                set_playing(false);
                looking_ahead_.cancel();
                spec_ = spec;
                source_ = source;
                sequence_sample_ = sequence_sample;
                wanted_frame_ = std::clamp(frame_index.value_or(first), 0, source->frame_count() - 1);
                snapshot_ =
                    std::make_shared<Snapshot>(pending_snapshot({.frame = frame, .recipe = recipe_, .index = first}));
                evaluate_wanted_frame();
                emit source_changed();
                on_success();
                if (snapshot_->index == wanted_frame_) emit snapshot_changed();
            });
        } catch (const InputError& error) {
            const auto* question = dynamic_cast<const OpenQuestion*>(&error);
            job.deliver([this, message = QString(error.what()),
                         attempt = question && question->so_far ? *question->so_far : spec,
                         asks = question != nullptr] {
                emit failed(message);
                emit open_failed(attempt, asks);
            });
        }
    });
}

FrameSourcePtr Document::source() const {
    return source_;
}

EvaluationRequest Document::sequence_request() const {
    constexpr size_t budget = size_t{128} << 20;
    return {.recipe = recipe_,
            .source = std::make_shared<FrameCache>(source_->uncached(), budget),
            .thoroughness = Thoroughness::DrawnOnly,
            .sequence_sample = sequence_sample_};
}

EvaluationRequest Document::shown_request() const {
    EvaluationRequest request = sequence_request();
    request.frame = snapshot_->frame;
    request.index = snapshot_->index;
    return request;
}

InputGuard Document::input_guard() const {
    std::vector<Path> files = source_ ? files_of(*source_) : std::vector<Path>();
    for (const Path& path : spec_.paths()) files.push_back(path);
    return InputGuard(files);
}

int Document::frame_count() const {
    return source_ ? source_->frame_count() : 0;
}

void Document::go_to(int index) {
    index = std::max(0, std::min(index, frame_count() - 1));
    if (!source_ || index == wanted_frame_) return;
    wanted_frame_ = index;
    // Scrubbing would show nothing if each frame cancelled the one before, so a young job may finish first.
    constexpr int patience_ms = 400;
    if (!evaluating_.busy() || since_evaluation_began_.hasExpired(patience_ms)) evaluate_wanted_frame();
    emit frame_wanted();
}

void Document::set_playing(bool playing) {
    if (std::exchange(playing_, playing) == playing) return;
    if (!playing) evaluate_wanted_frame();
    emit playing_changed();
}

void Document::edit(const QString& description, const std::function<void(Recipe&)>& change, Undo undo) {
    Recipe recipe = recipe_;
    change(recipe);
    if (recipe != recipe_) history().push(new RecipeChange(*this, description, recipe, undo));
}

void Document::set_recipe(const Recipe& recipe) {
    const auto same_layer = [](const Step& a, const Step& b) { return a.id == b.id && a.method == b.method; };
    const bool same_layers =
        std::equal(recipe.steps.begin(), recipe.steps.end(), recipe_.steps.begin(), recipe_.steps.end(), same_layer);
    recipe_ = recipe;
    if (snapshot_) evaluate_wanted_frame();
    emit recipe_changed();
    if (snapshot_ && snapshot_->failure.empty() && !same_layers)
        publish(std::make_shared<Snapshot>(pending_snapshot(
            {.frame = snapshot_->frame, .recipe = recipe_, .index = snapshot_->index, .previous = snapshot_})));
}

void Document::evaluate_wanted_frame() {
    partial_delay_.stop();
    partial_.reset();
    since_evaluation_began_.start();
    const bool moves = std::exchange(evaluated_frame_, wanted_frame_) != wanted_frame_;
    EvaluationRequest request{snapshot_->frame, recipe_, source_, wanted_frame_,
                              playing_ ? Thoroughness::DrawnOnly : Thoroughness::Everything};
    request.previous = snapshot_;
    request.sequence_sample = sequence_sample_;
    evaluating_.start([this, request, moves](const JobSlot::Job& job) mutable {
        const auto deliver = [&](Snapshot snapshot) {
            job.deliver([this, shared = std::make_shared<Snapshot>(std::move(snapshot))] { publish(shared); });
        };
        if (moves) cache_.next_frame();
        try {
            if (request.index != request.previous->index || !request.previous->failure.empty())
                request.frame = request.source->frame(request.index, job.context);
        } catch (const InputError& error) {
            // Every further frame would fail, and files are watched only at rest.
            if (dynamic_cast<const InputChanged*>(&error)) job.deliver([this] { set_playing(false); });
            deliver(failed_snapshot(request, error));
            return;
        }
        if (request.thoroughness == Thoroughness::Everything) {
            request.on_partial = [&](Snapshot partial) {
                job.deliver([this, shared = std::make_shared<Snapshot>(std::move(partial))] {
                    partial_ = shared;
                    if (!partial_delay_.isActive()) partial_delay_.start();
                });
            };
        }
        // Each report wakes the window, and a playing frame is over too soon for any to show.
        deliver(evaluate(request, cache_,
                         request.thoroughness == Thoroughness::Everything ? job.context : Context{job.context.stop}));
    });
    if (moves || playing_) look_ahead();
}

void Document::look_ahead() {
    // Starting anew would throw away a half-read frame.
    if (!looking_ahead_.busy())
        looking_ahead_.start([source = source_, index = wanted_frame_](const JobSlot::Job& job) {
            source->look_ahead(index, job.context);
        });
}

void Document::publish(const SnapshotPtr& snapshot) {
    partial_delay_.stop();
    snapshot_ = snapshot;
    partial_ = snapshot_;
    emit snapshot_changed();
}

void Document::cancel() {
    set_playing(false);
    const bool was_evaluating = evaluating_.busy();
    if (was_evaluating) wanted_frame_ = evaluated_frame_ = (partial_ ? partial_ : snapshot_)->index;
    for (JobSlot* slot : tracked_) slot->cancel();
    if (!was_evaluating || !snapshot_->failure.empty()) return;
    // What was not finished must not pass for the result of the present settings.
    auto stopped = std::make_shared<Snapshot>(
        partial_ ? *partial_
                 : pending_snapshot({.frame = snapshot_->frame, .recipe = recipe_, .index = snapshot_->index}));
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
    if (snapshot_ && !evaluating_.busy()) evaluate_wanted_frame();
}

QUndoStack& Document::history() const {
    return *histories_->activeStack();
}

void Document::set_history_aside(bool aside) {
    passing_history_->clear();
    histories_->setActiveStack(aside ? passing_history_ : own_history_);
}

}  // namespace depthlens::ui
