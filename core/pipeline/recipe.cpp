#include "core/pipeline/recipe.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/pipeline/method.h"

namespace depthlens {
namespace {

bool depends_on(const Recipe& recipe, const LayerId& layer, const LayerId& source) {
    const Step* step = recipe.step(layer);
    return layer == source || (step && depends_on(recipe, step->input, source));
}

}  // namespace

std::string Step::title() const {
    if (!name.empty()) return name;
    std::string text(method->title);
    for (const OptionInfo& info : options.infos()) {
        if (pinned() && options.get(info.key) != info.default_value)
            text += fmt::format(", {} {}", info.label, options.text(info.key));
    }
    return text;
}

const Step* Recipe::step(const LayerId& id) const {
    const auto found = std::find_if(steps.begin(), steps.end(), [&](const Step& step) { return step.id == id; });
    return found == steps.end() ? nullptr : &*found;
}

const Step* Recipe::live_step() const {
    const auto found = std::find_if(steps.begin(), steps.end(), [](const Step& step) { return !step.pinned(); });
    return found == steps.end() ? nullptr : &*found;
}

LayerId Recipe::apply(const Method& method, const OptionValues& options, const LayerId& input) {
    if (const Step* live = live_step(); live && depends_on(*this, input, live->id)) pin(live->id);
    if (!live_step()) {
        int number = 1;
        while (step(fmt::format("result{}", number))) ++number;
        steps.push_back({.id = fmt::format("result{}", number)});
    }
    Step& live = steps[live_step() - steps.data()];
    live.method = &method;
    live.options = options;
    live.input = input;
    LayerId id = live.id;
    // The new input may come later in the list.
    const Recipe before = *this;
    if (step(input) > &live)
        std::stable_partition(steps.begin(), steps.end(), [&](const Step& s) { return !depends_on(before, s.id, id); });
    return id;
}

void Recipe::pin(const LayerId& id) {
    for (Step& step : steps) {
        if (step.id == id && !step.pinned()) step.pinned_detection = detection;
    }
}

void Recipe::unpin(const LayerId& id) {
    if (const Step* live = live_step()) pin(live->id);
    for (Step& step : steps) {
        if (step.id != id) continue;
        if (step.method->uses_detection) detection = *step.pinned_detection;
        step.pinned_detection.reset();
    }
}

void Recipe::rename(const LayerId& id, const std::string& name) {
    for (Step& step : steps) {
        if (step.id == id) step.name = name;
    }
}

void Recipe::remove(const LayerId& id) {
    const Recipe before = *this;
    std::erase_if(steps, [&, removed = id](const Step& step) { return depends_on(before, step.id, removed); });
}

}  // namespace depthlens
