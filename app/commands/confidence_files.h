#pragma once

#include "core/base/files.h"
#include "core/data/source.h"

namespace depthlens::cli {

/// A frame's file of a confidence that is named as outputs are: one file, a pattern, or a folder with the frames'
/// names. Throws InputError.
Path confidence_file(const Path& named, const FrameSource& source, int index);

/// Its numbers, of any scale. Throws InputError unless it is grey and of this size.
cv::Mat1f read_confidence(const Path& file, cv::Size size);

}  // namespace depthlens::cli
