#pragma once

#include "ui/cloud/cloud_scene.h"
#include "ui/views/composer.h"

namespace depthlens::ui {

/// All that decides what a pane shows.
struct PaneRequest {
    SnapshotPtr snapshot;
    PaneState state;
    LayerId other;  ///< the layer that it is compared with, unless the mode is side by side
    CompareMode mode = CompareMode::SideBySide;
    LayerId inspected;
    ColourMap depth_colours = ColourMap::Magma;
    OverlayStyle overlays;
    DepthPtr sequence_sample;  ///< the depth map whose range all of its kind share
};

struct PaneContent {
    Shown first, second;
    CloudSubject cloud;
    std::vector<LegendEntry> legend;
    std::optional<ColourScale> scale;
    QString placeholder;  ///< why there is nothing to show

    std::pair<LayerContent, LayerContent> difference_of;
};

/// Colours the layers, reusing what it can of `previous`. It is slow enough to need a worker.
PaneContent prepare_pane(const PaneRequest& request, const PaneContent& previous);

}  // namespace depthlens::ui
