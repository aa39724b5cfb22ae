#pragma once

#include "core/base/files.h"
#include "core/geometry/point_cloud.h"

namespace depthlens {

/// Writes binary PLY atomically, with `remark` as a comment. Throws InputError.
void write_ply(const Path& path, const PointCloud& cloud, std::string_view remark);

}  // namespace depthlens
