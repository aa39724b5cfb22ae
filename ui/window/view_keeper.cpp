#include "ui/window/view_keeper.h"

#include "core/data/method.h"
#include "core/methods/coding/multiview/coding_record.h"
#include "ui/document/recent_inputs.h"
#include "ui/panels/method_panel.h"
#include "ui/window/main_window.h"

namespace depthlens::ui {

ViewKeeper::ViewKeeper(MainWindow& window) : window_(window), document_(window.document()), view_(window.view()) {
    connect(&document_, &Document::opened, this, &ViewKeeper::on_opened);
    connect(&document_, &Document::recipe_changed, this, [this] {
        if (document_.snapshot()) drop_absent_layers();
    });
    const auto inspect_active_layer = [this] {
        const Layer* active = document_.layer(view_.visible_panes() < *view_.pane_count ? view_.panes->at(1).layer
                                                                                        : view_.active_layer());
        if (active && active->assessment) view_.inspected.set(active->id);
        // Without an input depth, a stereo result is the one to score.
        for (const Layer& layer : document_.layers()) {
            if (layer.assessment && layer.result && !document_.layer(*view_.inspected)) view_.inspected.set(layer.id);
        }
    };
    watch_all(this, inspect_active_layer, view_.panes, view_.active_pane);
    connect(&document_, &Document::snapshot_changed, this, inspect_active_layer);
}

/// Sent blocks mean nothing but for a multiview file, strokes nothing on a picture of another size, and no result
/// outlives its input.
void ViewKeeper::fit_results_to_input(bool resized) {
    const bool is_coded = coding_record_of(*document_.snapshot()->frame) != nullptr;
    document_.edit(MainWindow::tr("drop the results of the input before"), [&](Recipe& recipe) {
        for (const Step& step : std::vector(recipe.steps)) {
            const bool lost_input =
                step.input != depth_layer && step.input != truth_layer && !document_.layer(step.input);
            if (lost_input || (step.method->group == MethodGroup::Bitstream && !is_coded) ||
                (step.method->group == MethodGroup::Paint && resized))
                recipe.remove(step.id);
        }
    });
    if (resized) view_.brush.set(std::nullopt);
    if (is_coded && !*view_.teaching) window_.method_panel(MethodGroup::Bitstream).run(MethodGroup::Bitstream);
    if (document_.spec().further_depths.empty() || *view_.teaching) return;
    view_.drawer.set(DrawerTab::Rank);
    // Four panes then hold what is to be compared, in place of a second copy of the first two.
    const LayerId fourth = document_.layer(truth_layer) ? truth_layer : further_depth_layer(1);
    view_.panes.edit([&](auto& panes) {
        if (panes[2] == Layout().panes[2]) panes[2].layer = further_depth_layer(0);
        if (panes[3] == Layout().panes[3] && document_.layer(fourth)) panes[3].layer = fourth;
    });
}

void ViewKeeper::on_opened() {
    remember_input(document_.spec());
    view_.picked_place.set(std::nullopt);
    view_.inspected.set(depth_layer);
    // Another depth map of the same scene keeps the zoom, so that the two can be compared.
    const cv::Size size = document_.snapshot()->frame->size();
    const bool resized = size != std::exchange(framed_size_, size);
    if (std::exchange(framed_demo_, document_.spec().demo) != document_.spec().demo || resized) {
        view_.framing.set({});
        view_.line.set(std::nullopt);
        view_.rectangle.set({});
        view_.picked_pixel.set(std::nullopt);
        view_.measured_from.set(std::nullopt);
        view_.orbit.edit([](Orbit& orbit) { orbit.fit = true; });
    }
    fit_results_to_input(resized);
    drop_absent_layers();
    displaced_ = {};
}

void ViewKeeper::drop_absent_layers() {
    const auto exists = [this](const LayerId& id) {
        const LayerId root = root_of(id);
        return root == texture_layer || root == depth_layer || document_.recipe().step(root) ||
               (document_.layer(root) && !root.starts_with("result"));
    };
    if (!exists(*view_.inspected)) view_.inspected.set(depth_layer);
    view_.panes.edit([&](auto& panes) {
        for (int i = 0; i < max_panes; ++i) {
            auto& [displaced, stand_in] = displaced_[i];
            LayerId& layer = panes[i].layer;
            if (layer == stand_in && !displaced.empty() && exists(displaced)) layer = std::exchange(displaced, {});
            if (exists(layer)) continue;
            const std::vector<Step>& steps = document_.recipe().steps;
            const LayerId& beside = panes[i ^ 1].layer;
            stand_in = !steps.empty() && steps.back().id != beside
                           ? steps.back().id
                           : (beside == depth_layer ? texture_layer : depth_layer);
            displaced = std::exchange(layer, stand_in);
        }
    });
}

}  // namespace depthlens::ui
