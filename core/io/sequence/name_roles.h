#pragma once

#include <string_view>

namespace depthlens {

enum class NameRole { None, Texture, Depth, Truth, Mask };

/// What the words of a file's or a folder's name say that it holds.
NameRole role_in_name(std::string_view name);

}  // namespace depthlens
