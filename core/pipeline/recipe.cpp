#include "core/pipeline/recipe.h"

#include <fmt/format.h>

#include <algorithm>

namespace depthlens {
namespace {

bool depends_on(const Recipe& recipe, const LayerId& layer, const LayerId& source) {
    const Step* step = recipe.step(layer);
    return layer == source || (step && depends_on(recipe, step->input, source));
}

}  // namespace

std::string Recipe::title_of(const Step& step) const {
    const auto plain_title = [](const Step& of) {
        std::string text(of.method->title);
        for (const OptionInfo& info : of.options.infos()) {
            if (of.pinned() && info.is_scalar() && of.options.get(info.key) != info.default_value)
                text += fmt::format(", {} {}", info.label, of.options.text(info.key));
        }
        return text;
    };
    if (!step.name.empty()) return step.name;
    std::string text = plain_title(step);
    int ordinal = 1;
    for (size_t i = 0; i < steps.size() && steps[i].id != step.id; ++i) {
        ordinal += steps[i].name.empty() && steps[i].input == step.input && plain_title(steps[i]) == text ? 1 : 0;
    }
    if (ordinal > 1) text += fmt::format(" {}", ordinal);
    if (const Step* input = this->step(step.input)) return text + " of " + title_of(*input);
    return step.input == depth_layer ? text : text + (step.input == truth_layer ? " of Truth" : " of " + step.input);
}

std::map<const Method*, OptionValues> default_detector_settings() {
    std::map<const Method*, OptionValues> settings;
    for (const Method* detector : detectors()) settings[detector] = detector->defaults;
    return settings;
}

const Step* Recipe::step(const LayerId& id) const {
    const auto found = std::ranges::find(steps, id, &Step::id);
    return found == steps.end() ? nullptr : &*found;
}

LayerId Recipe::first_input_of(const LayerId& id) const {
    const Step* made_by = step(id);
    return made_by ? first_input_of(made_by->input) : id;
}

std::vector<const Step*> Recipe::live_steps(MethodGroup group) const {
    std::vector<const Step*> live;
    for (const Step& step : steps) {
        if (!step.pinned() && step.method->group == group) live.push_back(&step);
    }
    return live;
}

std::vector<LayerId> Recipe::apply(const Step& wanted, const std::vector<LayerId>& inputs) {
    std::vector<LayerId> ids;
    for (const Step* live : live_steps(wanted.method->group)) ids.push_back(live->id);
    const auto feeds_an_input = [&](const LayerId& id) {
        return std::ranges::any_of(inputs, [&](const LayerId& input) { return depends_on(*this, input, id); });
    };
    if (std::ranges::any_of(ids, feeds_an_input)) {
        pin(wanted.method->group);
        ids.clear();
    }
    for (; ids.size() > inputs.size(); ids.pop_back()) remove(ids.back());
    for (size_t i = 0; i < inputs.size(); ++i) {
        if (i == ids.size()) {
            int number = 1;
            while (step(fmt::format("result{}", number))) ++number;
            steps.push_back({.id = ids.emplace_back(fmt::format("result{}", number))});
        }
        Step& live = steps[step(ids[i]) - steps.data()];
        live = {live.id, live.name, wanted.method, wanted.options, inputs[i]};
        // The new input may come later in the list.
        if (step(inputs[i]) == nullptr || step(inputs[i]) < &live) continue;
        std::stable_partition(steps.begin(), steps.end(),
                              [&, before = *this](const Step& s) { return !depends_on(before, s.id, ids[i]); });
    }
    return ids;
}

void Recipe::pin(MethodGroup group) {
    for (const Step* live : live_steps(group)) pin(live->id);
}

void Recipe::pin(const LayerId& id) {
    for (Step& step : steps) {
        if (step.id == id && !step.pinned()) step.pinned_detection = detection();
    }
}

void Recipe::unpin(const LayerId& id) {
    pin(step(id)->method->group);
    for (Step& step : steps) {
        if (step.id != id) continue;
        if (step.method->uses_detection) detection() = *step.pinned_detection;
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

OptionValues quickened(OptionValues options) {
    for (const OptionInfo& info : options.infos()) {
        if (info.is_slow) options.set(info.key, info.min);
    }
    return options;
}

}  // namespace depthlens
