#pragma once

namespace depthlens::ui {

enum class Appearance { Desktop, Light, Dark };

Appearance saved_appearance();

/// Sets the application's palette, and remembers the choice.
void set_appearance(Appearance appearance);

}  // namespace depthlens::ui
