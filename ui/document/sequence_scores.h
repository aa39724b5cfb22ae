#pragma once

#include "core/pipeline/frame_scores.h"
#include "ui/document/document.h"

namespace depthlens::ui {

/// Every frame's scores, filled in by a background worker and by the frames that get shown.
class SequenceScores : public QObject {
    Q_OBJECT

public:
    explicit SequenceScores(Document& document);

    const std::vector<FrameScores>& frames() const { return frames_; }

    /// A verdict takes several times as long as the other scores, so it is left out until it is asked for.
    void set_with_verdicts(bool with);

signals:
    void changed();

private:
    void start_over();
    void carry_on();
    void take_shown_frame();

    Document& document_;
    std::vector<FrameScores> frames_;
    bool with_verdicts_ = false;
    JobSlot shown_{JobSlot::Priority::Background};
    JobSlot scoring_{JobSlot::Priority::Background};
};

}  // namespace depthlens::ui
