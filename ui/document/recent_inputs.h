#pragma once

#include <QStringList>

#include <vector>

#include "core/io/sources/input.h"

namespace depthlens::ui {

/// The newest first.
std::vector<InputSpec> recent_inputs();
void remember_input(const InputSpec& spec);

QStringList recent_projects();
void remember_project(const Path& path);

void forget_inputs();

}  // namespace depthlens::ui
