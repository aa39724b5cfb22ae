#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/drawing/viewport.h"
#include "core/pipeline/layout.h"

namespace depthlens {

struct Finding;

/// A layer made ready for drawing.
struct Shown {
    std::string name;
    LayerContent content;
    ColourScale scale;
    std::shared_ptr<const Pyramid> pyramid;
    cv::Mat1b holes;                               ///< to be striped
    std::shared_ptr<const Assessment> assessment;  ///< for the overlays; null for none
    DepthLook look = DepthLook::Colours;
    TexturePtr under;         ///< the picture that shows through it; may be null
    bool is_diagram = false;  ///< not of the frame's size, so it is always shown whole

    /// Without the overlays.
    cv::Mat3b draw(const Viewport& viewport, cv::Vec3b background, double line_scale) const;
};

LegendEntry legend_of(const Finding& finding);

/// A layer in its plain colours.
Shown shown_in_colour(const LayerContent& content, const ColourScale& scale);

/// All that decides what a pane shows.
struct PaneRequest {
    SnapshotPtr snapshot;
    PaneState state;
    LayerId other;  ///< the layer that it is compared with, unless the mode is side by side
    CompareMode mode = CompareMode::SideBySide;
    LayerId inspected;
    ColourMap depth_colours = ColourMap::Magma;
    OverlayStyle overlays;
    DepthPtr sequence_sample;                ///< the depth map whose range all of its kind share
    std::shared_ptr<const Finding> finding;  ///< to be marked in a cloud; may be null
};

/// For a pane of a layout, which need not be one of the layout's own.
PaneRequest pane_request(const SnapshotPtr& snapshot, const Layout& layout, const PaneState& pane,
                         const DepthPtr& sequence_sample);

struct PaneContent {
    Shown first, second;
    CloudSubject cloud;
    std::vector<LegendEntry> legend;
    std::optional<ColourScale> scale;
    std::string placeholder;  ///< why there is nothing to show
    std::string caption;      ///< what is shown, where no layer's name says it
    std::pair<LayerContent, LayerContent> difference_of;
};

/// Colours the layers, reusing what it can of `previous`. It is slow enough to need a worker.
PaneContent prepare_pane(const PaneRequest& request, const PaneContent& previous = {});

}  // namespace depthlens
