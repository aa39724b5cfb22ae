#pragma once

#include <initializer_list>
#include <string_view>

namespace depthlens {

/// Whether one of a name's words is among `any`.
bool has_word(std::string_view name, std::initializer_list<std::string_view> any);

enum class NameRole { None, Texture, Depth, Truth, Mask };

/// What the words of a file's or a folder's name say that it holds.
NameRole role_in_name(std::string_view name);

/// Whether a mask is a sensor's confidence map. A PFM of that name is ours, and holds the chance of being wrong.
bool names_confidence(std::string_view name);

/// Whether they say "colour" outright, where "image" or "left" might be a depth map's name too.
bool names_colour(std::string_view name);

/// Whether they say that distances count from the camera's centre, and not along its axis.
bool names_ray_distance(std::string_view name);

}  // namespace depthlens
