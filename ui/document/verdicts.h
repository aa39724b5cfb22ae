#pragma once

#include <array>
#include <deque>
#include <map>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace depthlens::ui {

/// The verdicts on the shown frame's depth maps, which a background worker fills in. The inspected map comes first. In
/// a sequence it is judged alone at once, and then again with the other frames. While it plays, each frame of the
/// inspected map gets a glance.
class Verdicts : public QObject {
    Q_OBJECT

public:
    struct Entry {
        VerdictPtr verdict;  ///< null until there is one, and after a failure
        std::string failure;
        std::weak_ptr<const DepthMap> depth;  ///< that was judged
        int frame = 0;
        bool is_pooled = false;
        Care care = Care::Full;
        int turn = 0;  ///< in the order in which the work began
    };

    Verdicts(Document& document, ViewState& view);

    /// The newest, which may be of another frame or of earlier settings.
    Entry latest(const LayerId& id) const;

    /// Null unless it is a full one, and of the map as it is shown.
    VerdictPtr current(const LayerId& id) const;

    /// Whether playback gets glances. On large frames they would slow it down.
    bool keeps_up() const;

    /// The snapshot with its layers' current verdicts.
    Snapshot judged_snapshot() const;

signals:
    void changed();

private:
    struct Task {
        LayerId id;
        DepthPtr depth;
        bool is_pooled = false;

        bool operator==(const Task&) const = default;
    };

    bool is_current(const Layer& layer) const;
    std::optional<Task> next_task() const;
    void carry_on();
    void glance_at_next();
    void judge(const Task& task, const Snapshot& snapshot, Care care, JobSlot& slot);

    Document& document_;
    ViewState& view_;
    std::map<LayerId, Entry> entries_;
    std::optional<Task> running_;
    std::deque<SnapshotPtr> played_;  ///< the frames that wait for a glance
    int turns_ = 0;
    JobSlot judging_{JobSlot::Priority::Background};
    /// A glance may take longer than a frame lasts.
    std::array<JobSlot, 3> glancing_{JobSlot(JobSlot::Priority::Background), JobSlot(JobSlot::Priority::Background),
                                     JobSlot(JobSlot::Priority::Background)};
};

}  // namespace depthlens::ui
