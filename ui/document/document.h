#pragma once

#include <QTimer>

#include "core/io/input.h"
#include "core/pipeline/evaluation.h"
#include "ui/document/job_slot.h"

class QUndoStack;

namespace depthlens::ui {

/// What is open, what is to be computed from it, and the newest results. It knows no widget.
class Document : public QObject {
    Q_OBJECT

public:
    Document();

    /// Opens in the background. If that fails, what was open stays open.
    void open(const InputSpec& spec);

    /// The same for files without roles. One file alone joins what is open, where that makes a pair.
    void open_paths(const std::vector<Path>& paths, const InputSpec& flags = {});

    const InputSpec& spec() const { return spec_; }
    const FrameSourcePtr& source() const { return source_; }
    std::vector<Path> input_files() const { return spec_.paths(); }

    const Recipe& recipe() const { return recipe_; }

    /// Changes the recipe in a way that can be undone. Quick changes of one description, as in a drag, undo together.
    void edit(const QString& description, const std::function<void(Recipe&)>& change);

    /// Replaces the recipe without a trace in the history.
    void set_recipe(const Recipe& recipe);
    QUndoStack& history() const { return *history_; }

    /// Null until something has been opened.
    const SnapshotPtr& snapshot() const { return snapshot_; }
    const Layer* layer(const LayerId& id) const { return snapshot_ ? snapshot_->find(id) : nullptr; }
    std::span<const Layer> layers() const { return snapshot_ ? snapshot_->layers : std::span<const Layer>(); }

    /// The map whose range colours all depth of its kind.
    const DepthPtr& range_giver() const { return range_giver_; }

    /// Counts another slot's work as the document's, to be shown and cancelled with it.
    void track(JobSlot& slot);
    bool busy() const;
    void cancel();
    void finish_cancelled_work();

signals:
    void opened();
    void recipe_changed();
    void snapshot_changed();
    void busy_changed();
    void progressed(double done);
    void failed(const QString& message);

private:
    void open_with(const std::function<InputSpec()>& find_spec);
    void evaluate_frame(const FramePtr& frame);
    void publish(const SnapshotPtr& snapshot);

    InputSpec spec_;
    FrameSourcePtr source_;
    DepthPtr range_giver_;
    Recipe recipe_;
    QUndoStack* history_;
    SnapshotPtr snapshot_;
    SnapshotPtr partial_;  ///< the newest state of the running evaluation; shown only if that takes long
    QTimer partial_delay_;
    std::vector<JobSlot*> tracked_;
    StageCache cache_;
    JobSlot opening_;
    JobSlot evaluating_;
};

}  // namespace depthlens::ui
