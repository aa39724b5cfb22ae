#pragma once

#include "core/io/formats/pixel_format.h"

namespace depthlens {

/// What a file's name says of its frames.
struct NameHints {
    std::optional<cv::Size> size;
    std::optional<PixelFormat> format;
    std::optional<Sampling> sampling;  ///< where it gives only a part of the format
    std::optional<int> bits;
};

NameHints hints_in_name(const Path& path);

struct FormatGuess {
    PixelFormat format;
    std::string reason;
};

/// Decides among the planar formats that the hints allow, by the file's length and its first frames.
std::optional<FormatGuess> guess_pixel_format(const InputFile& file, cv::Size size, const NameHints& hints);

}  // namespace depthlens
