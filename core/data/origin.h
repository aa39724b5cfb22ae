#pragma once

#include <array>
#include <string_view>

#include "core/data/layer.h"

namespace depthlens {

/// Where a refined pixel's value comes from; the later, the more invented. Files hold these numbers.
enum class Origin : uchar {
    Missing = 0,
    Kept = 1,      ///< as it was measured
    Adjusted = 2,  ///< changed by no more than a value may be off and still be right
    Replaced = 3,
    Filled = 4,  ///< it had no value
};

/// As the window and JSON spell them, in the order of the enum.
inline constexpr std::array<std::string_view, 5> origin_names{"missing", "kept", "adjusted", "replaced", "filled"};

/// In the order in which they are listed for people.
inline constexpr std::array listed_origins{Origin::Kept, Origin::Adjusted, Origin::Replaced, Origin::Filled,
                                           Origin::Missing};

inline std::string_view name_of(Origin origin) {
    return origin_names.at(static_cast<size_t>(origin));
}

/// Of a pixel of a map whose style is MapStyle::Origin.
inline Origin origin_at(const ScalarMap& map, cv::Point pixel) {
    return static_cast<Origin>(static_cast<uchar>(map.values(pixel)));
}

/// The origin of each pixel of a refined depth map.
struct Origins {
    cv::Mat1b codes;
    MapPtr map;  ///< the same, as a layer
    std::array<int, origin_names.size()> counts{};

    cv::Mat1b where(Origin origin) const { return codes == static_cast<int>(origin); }
    int count(Origin origin) const { return counts.at(static_cast<size_t>(origin)); }
    double share(Origin origin) const { return count(origin) / static_cast<double>(codes.total()); }
};

using OriginsPtr = std::shared_ptr<const Origins>;

/// Sets a result against its input. A change is an adjustment up to 1 px of disparity, 5 % of a distance, or else 3 %
/// of the input's span. `earlier` is the input's own if it was refined too, and a pixel keeps the more invented of the
/// two. Null if the maps differ in size or in kind.
OriginsPtr trace_origins(const DepthMap& input, const DepthMap& result, const Origins* earlier = nullptr);

}  // namespace depthlens
