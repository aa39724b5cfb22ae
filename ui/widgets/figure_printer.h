#pragma once

#include <QImage>

#include <string>

#include "core/base/files.h"

namespace depthlens::ui {

// These need a QGuiApplication, but may run on any thread.

/// At the figure's own size, or smaller if that does not fit into `most`.
QImage figure_image(const std::string& svg, QSize most = {});

/// As the name's ending says: .svg as it is, .png, or .pdf with its lines and text as vectors. Throws InputError.
void print_figure(const std::string& svg, const Path& path);

}  // namespace depthlens::ui
