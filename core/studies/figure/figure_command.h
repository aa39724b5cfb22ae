#pragma once

#include <string>

#include "core/studies/figure/figure.h"

namespace depthlens {

/// The shell command that makes this figure from a project named "project", saved with the request's layout.
std::string figure_command(const FigureRequest& request);

}  // namespace depthlens
