#pragma once

#include <string_view>

namespace depthlens {

/// Of this release, such as "1.2.0".
std::string_view version();

}  // namespace depthlens
