#pragma once

class QMenu;

namespace depthlens::ui {

class MainWindow;

/// The exports that run through all the frames.
void add_sequence_exports(MainWindow& window, QMenu& menu);

}  // namespace depthlens::ui
