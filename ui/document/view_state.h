#pragma once

#include <QString>

#include "core/pipeline/layout.h"
#include "core/scenes/damage/brush.h"
#include "ui/document/watched.h"

namespace depthlens {
struct Finding;
struct PairExplanation;
}  // namespace depthlens

namespace depthlens::ui {

enum class DrawerTab { Scores, Profile, Histogram, Charts, Tune, Rank, Rate };

/// What the next drag in a picture does.
enum class DragTool { Pan, Line, Rectangle };

/// How the document is being looked at. Panes and panels talk to each other through this.
struct ViewState {
    Watched<int> pane_count{2};
    Watched<int> active_pane;
    Watched<std::array<PaneState, max_panes>> panes{Layout().panes};
    Watched<CompareMode> compare_mode;
    Watched<std::optional<DrawerTab>> drawer;
    Watched<Framing> framing;
    Watched<Orbit> orbit{default_orbit};
    Watched<OptionValues> cloud_options{cloud_option_table().values()};
    Watched<CloudAids> cloud_aids;
    Watched<OverlayStyle> overlays;
    Watched<ColourMap> depth_colours{ColourMap::Magma};

    /// The depth layer that the scores describe, and whose overlays are drawn on pictures.
    Watched<LayerId> inspected{depth_layer};

    Watched<std::optional<cv::Point>> cursor;
    Watched<std::optional<cv::Point>> picked_pixel;   ///< by a click, in 2D or 3D
    Watched<std::optional<cv::Point>> measured_from;  ///< the pixel that was picked before it in 3D
    Watched<DragTool> drag_tool;
    Watched<std::optional<Line>> line;
    Watched<cv::Rect> rectangle;

    /// Where a pair was picked. Keeping the place lets the choice outlive a change of the sliders.
    Watched<std::optional<cv::Point2f>> picked_place;
    Watched<std::shared_ptr<const PairExplanation>> explanation;
    Watched<int> highlighted_candidate{0};

    Watched<std::shared_ptr<const Finding>> finding;  ///< that the panes mark

    Watched<std::optional<Brush>> brush;    ///< while there is one, dragging in a pane paints
    Watched<std::optional<Stroke>> stroke;  ///< that is being drawn
    Watched<QString> hint;                  ///< what the mouse can do in the pane that it is over

    Watched<bool> shows_left_side{true}, shows_right_side{true};
    Watched<bool> teaching, presenting;
    Watched<bool> teaches_with_controls;  ///< the tabs are in view during a lesson

    /// What a project keeps.
    Layout layout() const {
        return {*pane_count, *panes,         *compare_mode, *inspected, *framing,     *orbit,     *cloud_options,
                *overlays,   *depth_colours, *line,         *rectangle, *active_pane, *cloud_aids};
    }

    void restore(const Layout& layout) {
        pane_count.set(layout.pane_count);
        panes.set(layout.panes);
        compare_mode.set(layout.compare_mode);
        active_pane.set(layout.active_pane);
        inspected.set(layout.inspected);
        framing.set(layout.framing);
        orbit.set(layout.orbit);
        cloud_options.set(layout.cloud_options);
        overlays.set({layout.overlays.settings, layout.overlays.colour_blind_safe, overlays->line_scale});
        depth_colours.set(layout.depth_colours);
        line.set(layout.line);
        rectangle.set(layout.rectangle);
        cloud_aids.set(layout.cloud_aids);
    }

    bool shows_in_3d(int pane) const {
        return *compare_mode == CompareMode::SideBySide ? panes->at(pane).three_d
                                                        : *compare_mode == CompareMode::Clouds;
    }
    int visible_panes() const { return *compare_mode == CompareMode::SideBySide ? *pane_count : 1; }
    const LayerId& active_layer() const { return panes->at(*active_pane).layer; }

    /// Puts two layers into the first two panes, and makes the second the active one.
    void show_side_by_side(const LayerId& before, const LayerId& after) {
        panes.edit([&](auto& states) {
            states[0].layer = before;
            states[1].layer = after;
        });
        pane_count.set(std::max(2, *pane_count));
        active_pane.set(visible_panes() > 1 ? 1 : 0);
    }

    void show_four(const std::array<LayerId, max_panes>& layers) {
        panes.edit([&](auto& states) {
            for (size_t i = 0; i < max_panes; ++i) states[i] = {layers[i]};
        });
        compare_mode.set(CompareMode::SideBySide);
        pane_count.set(max_panes);
        active_pane.set(max_panes - 1);
    }

    void show_layer(int pane, const LayerId& layer) {
        panes.edit([&](auto& states) { states.at(pane).layer = layer; });
    }
};

}  // namespace depthlens::ui
