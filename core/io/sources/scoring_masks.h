#pragma once

#include "core/base/files.h"
#include "core/data/frame.h"

namespace depthlens {

/// Middlebury's regions for scoring, where their files lie beside the truth, at this size.
std::vector<NamedMap> masks_beside(const Path& truth, cv::Size size, std::vector<std::string>& notes);

}  // namespace depthlens
