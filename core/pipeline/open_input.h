#pragma once

#include "core/io/sources/discovery.h"

namespace depthlens {

/// `discover_among` every kind of source.
InputSpec discover(const std::vector<Path>& paths, const InputSpec& given = {}, bool may_join = false);

/// Opens it with the first kind of source that takes it. Throws InputError.
FrameSourcePtr open_input(const InputSpec& spec);

}  // namespace depthlens
