#pragma once

#include <QElapsedTimer>
#include <QTimer>

#include "core/io/sources/input.h"
#include "core/io/writers/sequence_writer.h"
#include "core/pipeline/evaluation.h"
#include "ui/document/job_slot.h"

class QUndoGroup;
class QUndoStack;

namespace depthlens {
class FrameCache;
}

namespace depthlens::ui {

/// What is open, what is to be computed from it, and the newest results. It knows no widget.
class Document : public QObject {
    Q_OBJECT

public:
    Document();

    /// Opens in the background, and then calls `on_success`. If it fails, what was open stays open.
    void open(const InputSpec& spec, std::optional<int> frame = {}, const std::function<void()>& on_success = {});

    /// The same for files and folders without roles. A file alone joins what is open, where that makes a pair.
    void open_paths(const std::vector<Path>& paths, const InputSpec& flags = {});

    /// Reads the same input again, and stays on the same frame.
    void reload();

    const InputSpec& spec() const { return spec_; }

    /// Null until something has been opened.
    FrameSourcePtr source() const;

    /// For work that runs through all the frames, with a small cache of its own.
    EvaluationRequest sequence_request() const;

    /// The same, at the frame that is shown.
    EvaluationRequest shown_request() const;
    /// For further work on what is shown, which then repeats none of it.
    StageCache& cache() { return cache_; }

    InputGuard input_guard() const;

    int frame_count() const;

    /// The frame that was last asked for. The snapshot says which is there.
    int wanted_frame() const { return wanted_frame_; }
    void go_to(int index);

    /// While playing, only what is drawn is computed, and a frame shows whole or not at all.
    bool playing() const { return playing_; }
    void set_playing(bool playing);

    const Recipe& recipe() const { return recipe_; }

    /// Which earlier changes of the same description are undone together with a new one.
    enum class Undo { WithRecentNamesakes, WithNamesakes };

    /// Changes the recipe in a way that can be undone.
    void edit(const QString& description, const std::function<void(Recipe&)>& change,
              Undo undo = Undo::WithRecentNamesakes);

    /// Replaces the recipe without a trace in the history.
    void set_recipe(const Recipe& recipe);
    QUndoStack& history() const;
    /// Its active stack is `history()`.
    QUndoGroup& histories() const { return *histories_; }
    /// While the user's own history is set aside, as for a lesson, edits go to another.
    void set_history_aside(bool aside);

    /// Null until something has been opened.
    const SnapshotPtr& snapshot() const { return snapshot_; }
    const Layer* layer(const LayerId& id) const { return snapshot_ ? snapshot_->find(id) : nullptr; }
    std::span<const Layer> layers() const { return snapshot_ ? snapshot_->layers : std::span<const Layer>(); }

    /// The map whose range colours all depth of its kind, in every frame.
    const DepthPtr& sequence_sample() const { return sequence_sample_; }

    /// Counts another slot's work as the document's, to be shown and cancelled with it.
    void track(JobSlot& slot);
    bool busy() const;
    bool evaluating() const { return evaluating_.busy(); }
    void cancel();
    void finish_cancelled_work();

signals:
    void opened();
    void source_changed();  ///< on opening and on reloading
    void frame_wanted();
    void playing_changed();
    void recipe_changed();
    void snapshot_changed();
    void busy_changed();
    void progressed(double done);
    void failed(const QString& message);

    /// Follows `failed`, with what was tried. For a question, the user can supply what is lacking.
    void open_failed(const InputSpec& attempt, bool is_question);

private:
    void open_with(const std::function<void(InputSpec&)>& find_spec, std::optional<int> frame,
                   const std::function<void()>& on_success);
    void evaluate_wanted_frame();
    void look_ahead();
    void publish(const SnapshotPtr& snapshot);

    InputSpec spec_;
    std::shared_ptr<const FrameCache> source_;
    DepthPtr sequence_sample_;
    int wanted_frame_ = 0;
    int evaluated_frame_ = 0;
    QElapsedTimer since_evaluation_began_;
    bool playing_ = false;
    Recipe recipe_;
    QUndoGroup* histories_;
    QUndoStack *own_history_, *passing_history_;
    SnapshotPtr snapshot_;
    SnapshotPtr partial_;  ///< the newest state of the running evaluation; shown only if that takes long
    QTimer partial_delay_;
    std::vector<JobSlot*> tracked_;
    StageCache cache_;
    JobSlot opening_;
    JobSlot evaluating_;
    JobSlot looking_ahead_{JobSlot::Priority::Background};
};

}  // namespace depthlens::ui
