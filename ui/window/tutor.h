#pragma once

#include "ui/document/job_slot.h"
#include "ui/lessons/lesson.h"

namespace depthlens::ui {

class MainWindow;

/// Leads the window through a lesson, and gives the user's workspace back at the end.
class Tutor : public QObject {
    Q_OBJECT

public:
    explicit Tutor(MainWindow& window);

    /// On the user's own input if that suits the lesson, and else on its demo.
    void start(const Lesson& lesson);
    void use_own_data(bool own);
    void go_to(int step);
    void end();

    /// Null unless a lesson is on.
    const Lesson* lesson() const { return lesson_; }
    int step_number() const { return step_; }
    const LessonStep& step() const { return lesson_->steps[step_]; }
    bool has_own_data() const;
    bool uses_own_data() const { return uses_own_data_; }

signals:
    void step_changed();
    void equation_changed(const Equation& equation);

private:
    void on_opened();

    void stage();
    void work_out_equation();

    MainWindow& window_;
    const Lesson* lesson_ = nullptr;
    int step_ = 0;
    FramePtr own_frame_;  ///< of the user's input; null if that is a demo
    int own_frame_count_ = 0;
    bool uses_own_data_ = false;
    std::optional<cv::Point2f> focus_;  ///< nothing until the input is open
    JobSlot focusing_, calculating_;
};

}  // namespace depthlens::ui
