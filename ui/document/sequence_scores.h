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

signals:
    void changed();

private:
    void start_over();
    void carry_on();
    void take_shown_frame();

    Document& document_;
    std::vector<FrameScores> frames_;
    JobSlot shown_{JobSlot::Priority::Background};
    JobSlot scoring_{JobSlot::Priority::Background};
};

}  // namespace depthlens::ui
