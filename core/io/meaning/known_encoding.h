#pragma once

#include <optional>
#include <string>

#include "core/data/depth_encoding.h"

namespace depthlens {

/// What a recording, a camera file or a data set's layout says about a depth file's numbers.
struct KnownEncoding {
    std::optional<DepthKind> kind;
    std::optional<double> scale;
    std::optional<double> invalid;  ///< NaN for "no stored number means missing"
    std::optional<DepthRange> range;
    std::optional<int> bits;
    std::string reason;          ///< a clause
    bool is_convention = false;  ///< it is only usual, and gives way to what the numbers show
    std::optional<Packing> packing;
    std::optional<bool> along_ray;
    std::optional<bool> flip;
    bool scale_holds_for_floats = false;

    bool says_anything() const { return kind || scale; }
};

}  // namespace depthlens
