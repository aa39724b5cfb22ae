#pragma once

#include "core/base/files.h"

namespace depthlens::ui {

/// Prints a page from report_html on A4. It needs a QGuiApplication, but may run on any thread. Throws InputError.
void print_report(const std::string& html, const Path& pdf);

}  // namespace depthlens::ui
