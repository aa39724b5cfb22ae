#pragma once

#include <optional>

#include "core/base/value_range.h"
#include "core/data/frame.h"

namespace depthlens {

enum class MapStyle {
    Magnitude,  ///< 0 is nothing
    Signed,     ///< a difference, round 0
    Mask,       ///< 0 or 1
    Origin,     ///< the codes of Origin
};

/// A number for each pixel, such as an error or a confidence.
struct ScalarMap {
    cv::Mat1f values;  ///< NaN where there is none
    MapStyle style = MapStyle::Magnitude;
    std::string unit;
    std::optional<ValueRange> range;  ///< where the numbers have natural bounds

    TexturePtr backdrop;          ///< the picture that it describes, over which it can be drawn as heat; may be null
    bool lower_is_worse = false;  ///< so that low values are the hot ones
    std::string why_blank;        ///< set if the map has no value at all, such as a change in a sequence's first frame

    static std::shared_ptr<const ScalarMap> from_mask(const cv::Mat1b& mask) {
        cv::Mat1f values;
        mask.convertTo(values, CV_32F, 1.0 / 255);
        return std::make_shared<ScalarMap>(ScalarMap{values, MapStyle::Mask, "", ValueRange{0, 1}});
    }
};

using MapPtr = std::shared_ptr<const ScalarMap>;

/// Anything that a pane can show. At most one of the three is set.
struct LayerContent {
    TexturePtr picture;
    DepthPtr depth;
    MapPtr map;

    bool empty() const { return !picture && !depth && !map; }
    bool is_origin_map() const { return map && map->style == MapStyle::Origin; }
    cv::Size size() const {
        return picture ? picture->size() : (depth ? depth->size() : (map ? map->values.size() : cv::Size()));
    }
    bool operator==(const LayerContent&) const = default;
};

}  // namespace depthlens
