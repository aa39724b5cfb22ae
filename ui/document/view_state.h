#pragma once

#include "core/pipeline/snapshot.h"
#include "core/render/colour_map.h"
#include "core/render/orbit.h"
#include "core/render/overlays.h"
#include "ui/document/watched.h"

namespace depthlens {
struct PairExplanation;
}

namespace depthlens::ui {

/// The part of the picture that every pane shows.
struct Framing {
    bool fit = true;
    double zoom = 1;  ///< screen points per pixel
    cv::Point2d centre;

    bool operator==(const Framing&) const = default;
};

enum class CloudColour { Texture, Depth, Error, BadPixels };
enum class CompareMode { SideBySide, Wipe, Flip, Difference };
enum class DrawerTab { Scores, Profile, Histogram };

struct Line {
    cv::Point from, to;

    bool operator==(const Line&) const = default;
};

inline const Orbit default_orbit{.yaw = 24, .pitch = 14, .range = 1.15};

struct PaneState {
    LayerId layer;
    bool overlays = true;
    bool three_d = false;
    CloudColour cloud_colour = CloudColour::Texture;

    bool operator==(const PaneState&) const = default;
};

inline constexpr int max_panes = 4;

/// How the document is being looked at. Panes and panels talk to each other only through this.
struct ViewState {
    Watched<int> pane_count{2};
    Watched<int> active_pane;
    Watched<std::array<PaneState, max_panes>> panes{
        {{{texture_layer, true}, {depth_layer, true}, {texture_layer, false}, {truth_layer, false}}}};
    Watched<CompareMode> compare_mode;
    Watched<std::optional<DrawerTab>> drawer;
    Watched<Framing> framing;
    Watched<Orbit> orbit{default_orbit};
    Watched<OptionValues> cloud_options{cloud_option_table().values()};
    Watched<OverlayStyle> overlays;
    Watched<ColourMap> depth_colours{ColourMap::Magma};

    /// The depth layer that the scores describe, and whose overlays are drawn on pictures.
    Watched<LayerId> inspected{depth_layer};

    Watched<std::optional<cv::Point>> cursor;
    Watched<std::optional<cv::Point>> picked_pixel;  ///< in 3D
    Watched<std::optional<Line>> line;
    Watched<cv::Rect> rectangle;

    /// Where a pair was picked. Keeping the place lets the choice outlive a change of the sliders.
    Watched<std::optional<cv::Point2f>> picked_place;
    Watched<std::shared_ptr<const PairExplanation>> explanation;
    Watched<int> highlighted_candidate{0};

    int visible_panes() const { return *compare_mode == CompareMode::SideBySide ? *pane_count : 1; }
    const LayerId& active_layer() const { return panes->at(*active_pane).layer; }

    /// Puts two layers into the first two panes, and makes the second the one that is scored and exported.
    void show_side_by_side(const LayerId& before, const LayerId& after) {
        panes.edit([&](auto& states) {
            states[0].layer = before;
            states[1].layer = after;
        });
        pane_count.set(std::max(2, *pane_count));
        active_pane.set(visible_panes() > 1 ? 1 : 0);
        inspected.set(after.substr(0, after.find('/')));
    }

    void show_layer(int pane, const LayerId& layer) {
        panes.edit([&](auto& states) { states.at(pane).layer = layer; });
    }
};

}  // namespace depthlens::ui
