#pragma once

#include "core/io/input.h"
#include "core/pipeline/evaluation.h"
#include "ui/document/job_slot.h"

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
    const Recipe& recipe() const { return recipe_; }
    void set_recipe(const Recipe& recipe);

    /// Null until something has been opened.
    const SnapshotPtr& snapshot() const { return snapshot_; }
    const Layer* layer(const LayerId& id) const { return snapshot_ ? snapshot_->find(id) : nullptr; }

    bool busy() const { return opening_.busy() || evaluating_.busy(); }
    void cancel();

signals:
    void opened();
    void recipe_changed();
    void snapshot_changed();
    void busy_changed();
    void progressed(double done);
    void failed(const QString& message);

private:
    void open_with(const std::function<InputSpec()>& find_spec);
    void evaluate_again();

    InputSpec spec_;
    FrameSourcePtr source_;
    Recipe recipe_;
    SnapshotPtr snapshot_;
    StageCache cache_;
    JobSlot opening_;
    JobSlot evaluating_;
};

}  // namespace depthlens::ui
