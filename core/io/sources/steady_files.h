#pragma once

#include <functional>

#include "core/data/source.h"

namespace depthlens {

/// Opens a source of the files at `paths`, which then refuses a frame whose files changed or vanished while it was
/// read. A file that serves every frame was indexed on opening, and so has to stay as it was then.
FrameSourcePtr with_steady_files(const std::vector<std::filesystem::path>& paths,
                                 const std::function<FrameSourcePtr()>& open);

}  // namespace depthlens
