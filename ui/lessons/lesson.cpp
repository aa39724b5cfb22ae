#include "ui/lessons/lesson.h"

#include "core/pipeline/catalogue.h"

namespace depthlens::ui {

LayerId Staging::run(std::string_view method, const std::string& name, const LayerId& input, Settings settings) {
    const Method& chosen = method_named(method);
    Step step{"result" + std::to_string(recipe.steps.size() + 1), name, &chosen, chosen.defaults, input};
    for (const auto& [key, text] : settings) step.options.parse(key, text);
    // A tab's controls edit one method at a time.
    for (const Step* live : recipe.live_steps(chosen.group)) {
        if (live->method != step.method || live->options != step.options) recipe.pin(live->id);
    }
    recipe.steps.push_back(step);
    return step.id;
}

void Staging::show(std::initializer_list<LayerId> layers, std::initializer_list<Overlay> overlays) {
    layout.pane_count = 0;
    for (const LayerId& id : layers) layout.panes.at(layout.pane_count++) = {id};
    layout.active_pane = layout.pane_count - 1;
    for (OverlayStyle::Setting& setting : layout.overlays.settings) setting.shown = false;
    if (overlays.size() > 0) layout.depth_colours = ColourMap::Grey;  // so that the overlays stand out
    for (const Overlay overlay : overlays) layout.overlays[overlay].shown = true;
}

void Staging::show_in_3d(std::initializer_list<LayerId> layers) {
    show(layers);
    for (PaneState& pane : layout.panes) pane.three_d = true;
}

void Staging::draw_profile() {
    constexpr int reach = 24;
    layout.line = Line{cv::Point(focus) - cv::Point(reach, 0), cv::Point(focus) + cv::Point(reach, 0)};
    drawer = DrawerTab::Profile;
}

bool Lesson::suits(const Frame& frame, int frame_count) const {
    if (!frame.first().texture) return false;
    if (needs == Needs::SecondView) return frame.view(1).texture != nullptr;
    return frame.first().depth && (needs != Needs::Sequence || frame_count > 2);
}

const std::vector<Lesson>& lessons() {
    static const std::vector<Lesson> all{edges_lesson(),  compression_lesson(), flicker_lesson(),
                                         stereo_lesson(), nonlinear_lesson(),   registration_lesson()};
    return all;
}

}  // namespace depthlens::ui
