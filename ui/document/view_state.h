#pragma once

#include "core/pipeline/snapshot.h"
#include "core/render/colour_map.h"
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

struct PaneState {
    LayerId layer;
    bool overlays = true;

    bool operator==(const PaneState&) const = default;
};

inline constexpr int max_panes = 4;

/// How the document is being looked at. Panes and panels talk to each other only through this.
struct ViewState {
    Watched<int> pane_count{2};
    Watched<int> active_pane;
    Watched<std::array<PaneState, max_panes>> panes{
        {{{texture_layer, true}, {depth_layer, true}, {texture_layer, false}, {truth_layer, false}}}};
    Watched<Framing> framing;
    Watched<OverlayStyle> overlays;
    Watched<ColourMap> depth_colours{ColourMap::Magma};

    /// The depth layer that the scores describe, and whose overlays are drawn on pictures.
    Watched<LayerId> inspected{depth_layer};

    Watched<std::optional<cv::Point>> cursor;

    /// Where a pair was picked. Keeping the place lets the choice outlive a change of the sliders.
    Watched<std::optional<cv::Point2f>> picked_place;
    Watched<std::shared_ptr<const PairExplanation>> explanation;
    Watched<int> highlighted_candidate{0};

    void show_layer(int pane, const LayerId& layer) {
        panes.edit([&](auto& states) { states.at(pane).layer = layer; });
    }
};

}  // namespace depthlens::ui
