#pragma once

#include <string_view>

#include "core/base/options.h"

namespace depthlens {

/// An advanced option for a place or a length in a picture. The window fills in those called left, top, width and
/// height from the rectangle that the user draws.
inline OptionInfo pixel_option(std::string_view key, std::string_view label, std::string_view help) {
    return {.key = key,
            .label = label,
            .help = help,
            .min = 0,
            .max = 65535,
            .unit = "px",
            .slider_max = 2000,
            .advanced = true};
}

}  // namespace depthlens
