#pragma once

#include <opencv2/core.hpp>

#include <optional>
#include <string>

#include "core/base/files.h"
#include "core/base/value_range.h"
#include "core/geometry/flatness.h"

namespace depthlens {

/// A depth file's first map, summed up so that a few stray pixels change nothing.
struct DepthSample {
    /// `stream` names the map inside its file, if that holds several.
    DepthSample(const Path& file, std::string_view stream, const cv::Mat1f& stored, int bits);

    std::string extension;
    std::string name;    ///< the file's and the stream's, without the ending
    std::string folder;  ///< the name of the one that it lies in
    std::string place;   ///< the names of the file and the few folders above it, in lower case
    int bits = 0;        ///< 0 for floating point

    std::optional<double> mark;  ///< a number other than 0 that stands far apart from the rest, as for "missing"
    cv::Mat1f numbers;           ///< NaN for that, for 0 where it too stands apart, and for the sky
    ValueRange range;            ///< of those, without the outermost thousandths
    double median = 0;
    double holes = 0;            ///< the share of the pixels that are NaN there
    double negative = 0;         ///< the share of the others that are below 0
    bool is_whole = false;       ///< none has a fraction
    bool is_normalised = false;  ///< they are stretched from exactly 0 to exactly 1, 255 or 65535

    /// Worked out on first use, as most files state what they hold.
    const Slopes& slopes() const;

private:
    mutable std::optional<Slopes> slopes_;
};

}  // namespace depthlens
