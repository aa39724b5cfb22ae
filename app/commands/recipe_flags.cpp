#include "app/commands/recipe_flags.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/presets.h"

namespace depthlens::cli {

void declare_detector(Flags& flags, Recipe& recipe) {
    // Flags take effect in the order of their declaration, so an option's own flag overrides the preset.
    flags.text("--detector", "paper|verified", "Which detector finds the bad pixels. Default: paper.",
               [&recipe](const std::string& name) { recipe.detector = &detector_named(name); });
    flags.text("--preset", "NAME", "The detector's options as saved in the window.",
               [&recipe](const std::string& name) {
                   OptionValues& options = recipe.detector_options();
                   options = Presets().values(recipe.detector->id, name, options);
               });
    for (const Method* detector : detectors()) flags.options(recipe.detector_settings.at(detector));
}

void MethodChoice::declare(Flags& flags, const std::string& help) {
    flags.text("--method", "NAME", help, [this](const std::string& id) { method_ = id; });
    flags.texts("--set", "OPTION=VALUE", "One of that method's options, such as radius=4. May be repeated.",
                [this](const std::string& text) { settings_.push_back(text); });
}

void MethodChoice::apply_to(Recipe& recipe, std::string_view fallback) const {
    for (const auto& [detector, options] : recipe.detector_settings) options.validate();
    const std::string_view id = method_.empty() && recipe.steps.empty() ? fallback : method_;
    if (id == "none") recipe.steps.clear();
    if (!id.empty() && id != "none") {
        const Method& method = method_named(id);
        recipe.pin(method.group);
        recipe.apply({.method = &method, .options = method.defaults}, {depth_layer});
    }
    for (const std::string& text : settings_) {
        if (recipe.steps.empty()) throw InputError("--set needs --method");
        Step& step = recipe.steps.back();
        const size_t equals = text.find('=');
        if (equals == std::string::npos || !step.options.has(text.substr(0, equals)))
            throw InputError(
                fmt::format("--set is '{}', but must be OPTION=VALUE for an option of {}", text, step.method->id));
        step.options.parse(text.substr(0, equals), text.substr(equals + 1));
    }
    if (!recipe.steps.empty()) recipe.steps.back().options.validate();
}

}  // namespace depthlens::cli
