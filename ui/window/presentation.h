#pragma once

namespace depthlens::ui {

class LessonCard;
class MainWindow;

/// While the view state says that it is presenting: full screen, large type and thick overlays, without the bars.
/// Left and Right go through a lesson's steps, or else the frames or the worst pairs; Up and Down move a step's
/// control.
void add_presentation_mode(MainWindow& window, LessonCard& card);

}  // namespace depthlens::ui
