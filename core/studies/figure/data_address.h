#pragma once

#include <span>
#include <string>
#include <string_view>

namespace depthlens {

/// A picture's bytes as an address that HTML and SVG can hold. `type` is such as "png".
std::string data_address(std::string_view type, std::span<const unsigned char> bytes);

}  // namespace depthlens
