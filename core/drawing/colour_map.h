#pragma once

#include <array>
#include <vector>

#include "core/data/origin.h"

namespace depthlens {

enum class ColourMap { Viridis, Turbo, Magma, Grey, Diverging };

/// In the order of ColourMap.
inline constexpr std::array<std::string_view, 5> colour_map_names{"viridis", "turbo", "magma", "grey", "diverging"};

/// What a pixel with no value is drawn in: a slate that is in no colour map. Larger holes are striped too.
inline const cv::Vec3b missing_colour{142, 126, 112}, missing_stripe_colour{186, 172, 160};

/// People with any colour vision can tell these apart.
cv::Vec3b colour_of(Origin origin);

/// How numbers become colours.
struct ColourScale {
    ColourMap map = ColourMap::Viridis;
    ValueRange range;
    bool inverse = false;  ///< even in 1 / value: for distances, so that near is bright and gets most colours
    std::string unit;
    bool low_is_hot = false;

    /// The colour at `position`, from 0 at the low end of the range to 1 at the high end.
    cv::Vec3b colour_at(double position) const;

    /// Where a value lies on the bar, likewise.
    double position_of(double value) const;

    bool operator==(const ColourScale&) const = default;
};

struct Tick {
    double position = 0;  ///< as for `colour_at`
    std::string label;
};

/// Round values for a colour bar that is `length` characters long, no closer than their labels allow.
std::vector<Tick> ticks_of(const ColourScale& scale, double length);

/// A scale over the robust range of a depth map or scalar map. `depth_colours` is for depth maps only.
ColourScale scale_for(const LayerContent& content, ColourMap depth_colours);

/// A layer in colour. A picture is returned as it is, and origins have colours of their own.
cv::Mat3b colourise(const LayerContent& content, const ColourScale& scale);

/// 255 where a depth map or scalar map has no value. Empty for a picture and for origins.
cv::Mat1b holes_of(const LayerContent& content);

/// A map as heat over its backdrop, which is drawn in dim grey: the hotter, the more opaque. A signed map is opaque.
cv::Mat3b heat_over_backdrop(const ScalarMap& map, const ColourScale& scale);

}  // namespace depthlens
