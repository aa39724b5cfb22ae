#pragma once

#include "core/drawing/cloud_scene.h"
#include "core/drawing/colour_map.h"
#include "core/drawing/depth_looks.h"
#include "core/drawing/orbit.h"
#include "core/drawing/overlays.h"
#include "core/pipeline/snapshot.h"

namespace depthlens {

/// The part of the picture that every pane shows.
struct Framing {
    bool fit = true;
    double zoom = 1;  ///< screen points per pixel
    cv::Point2d centre;

    bool operator==(const Framing&) const = default;
};

enum class CloudColour { Texture, Depth, Error, BadPixels };
enum class CompareMode { SideBySide, Wipe, Flip, Difference, Clouds };

/// As projects and flags spell them, in the order of CompareMode.
inline constexpr std::array<std::string_view, 5> compare_mode_names{"side-by-side", "wipe", "flip", "difference",
                                                                    "clouds"};

struct Line {
    cv::Point from, to;

    bool operator==(const Line&) const = default;
};

struct PaneState {
    LayerId layer;
    bool overlays = true;
    bool three_d = false;
    CloudColour cloud_colour = CloudColour::Texture;
    DepthLook look = DepthLook::Colours;

    bool operator==(const PaneState&) const = default;
};

inline constexpr int max_panes = 4;
inline const Orbit default_orbit{.yaw = 24, .pitch = 14, .range = 1.15, .fit = true};

/// How the window was showing things, as a project keeps it.
struct Layout {
    int pane_count = 2;
    std::array<PaneState, max_panes> panes{
        {{texture_layer, true}, {depth_layer, true}, {texture_layer, false}, {truth_layer, false}}};
    CompareMode compare_mode = CompareMode::SideBySide;
    LayerId inspected = depth_layer;
    Framing framing;
    Orbit orbit = default_orbit;
    OptionValues cloud_options = cloud_option_table().values();
    OverlayStyle overlays;
    ColourMap depth_colours = ColourMap::Magma;
    std::optional<Line> line;
    cv::Rect rectangle;
    int active_pane = 0;
    CloudAids cloud_aids;

    bool operator==(const Layout&) const = default;
};

}  // namespace depthlens
