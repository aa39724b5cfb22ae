#pragma once

#include <QIcon>

#include <functional>

class QPainter;

namespace depthlens::ui {

enum class Appearance { Desktop, Light, Dark };

Appearance saved_appearance();

/// Sets the application's palette, and remembers the choice.
void set_appearance(Appearance appearance);

/// An icon drawn on a 16x16 grid with the pen that it is given, so that it suits any palette and scaling.
QIcon drawn_icon(std::function<void(QPainter&)> draw);

}  // namespace depthlens::ui
