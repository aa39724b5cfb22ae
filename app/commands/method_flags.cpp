#include "app/commands/method_flags.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/pipeline/presets.h"

namespace depthlens::cli {

void MethodFlags::declare(Flags& flags, const std::vector<const Method*>& methods,
                          const std::set<std::string_view>& left_out) {
    // For each flag: each of its meanings, with the methods that share that meaning.
    std::map<std::string_view, std::map<std::string, std::vector<std::string_view>>> meanings;
    std::map<std::string_view, std::string> value_names;
    bool has_presets = false;
    for (const Method* method : methods) {
        for (const OptionInfo& info : method->defaults.infos()) {
            if (left_out.contains(info.key)) continue;
            meanings[info.key][info.is_scalar() ? fmt::format("{} ({})", help_of(info), range_of(info)) : help_of(info)]
                .push_back(method->id);
            value_names[info.key] = info.is_scalar() ? "VALUE" : range_of(info);
            has_presets = has_presets || info.is_scalar();
        }
    }
    if (has_presets)
        flags.text("--preset", "NAME", "The method's options as saved in the window.",
                   [this](const std::string& name) { preset_ = name; });
    for (const auto& [key, users] : meanings) {
        std::vector<std::string> lines;
        for (const auto& [help, ids] : users) lines.push_back(fmt::format("{}: {}", fmt::join(ids, ", "), help));
        flags.text(fmt::format("--{}", key), value_names[key], fmt::format("{}", fmt::join(lines, "\n")),
                   [this, name = key](const std::string& value) { given_[name] = value; });
    }
}

Step MethodFlags::applied_to(Step step) const {
    const Method& method = *step.method;
    if (!preset_.empty()) step.options = Presets().values(method.id, preset_, step.options);
    // A list comes first, so that a flag can overrule the choice that it implies.
    for (const bool scalars : {false, true}) {
        for (const auto& [key, text] : given_) {
            if (!step.options.has(key))
                throw InputError(fmt::format("the method {} has no --{}; see --help", method.id, key));
            if (std::holds_alternative<double>(step.options.value(key)) == scalars) step.options.parse(key, text);
        }
    }
    step.options.validate();
    return step;
}

}  // namespace depthlens::cli
