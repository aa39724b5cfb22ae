#include "app/cli/method_flags.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/pipeline/presets.h"

namespace depthlens::cli {

void MethodFlags::declare(Flags& flags, const std::vector<const Method*>& methods,
                          const std::set<std::string_view>& left_out) {
    // For each flag: each of its meanings, with the methods that share that meaning.
    std::map<std::string_view, std::map<std::string, std::vector<std::string_view>>> meanings;
    for (const Method* method : methods) {
        for (const OptionInfo& info : method->defaults.infos()) {
            if (!left_out.contains(info.key))
                meanings[info.key][fmt::format("{} ({})", help_of(info), range_of(info))].push_back(method->id);
        }
    }
    for (const Method* method : methods) {
        if (!method->list_option) continue;
        const std::string flag = fmt::format("--{}", method->list_option->key);
        flags.text(flag, "N,N,...", std::string(method->list_option->help),
                   [this, flag](const std::string& text) { list_ = parse_numbers(flag, text, 0); });
    }
    if (!meanings.empty())
        flags.text("--preset", "NAME", "The method's options as saved in the window.",
                   [this](const std::string& name) { preset_ = name; });
    for (const auto& [key, users] : meanings) {
        std::vector<std::string> lines;
        for (const auto& [help, ids] : users) lines.push_back(fmt::format("{}: {}", fmt::join(ids, ", "), help));
        flags.text(fmt::format("--{}", key), "VALUE", fmt::format("{}", fmt::join(lines, "\n")),
                   [this, name = key](const std::string& value) { given_[name] = value; });
    }
}

Step MethodFlags::applied_to(Step step) const {
    const Method& method = *step.method;
    if (!preset_.empty()) step.options = Presets().values(method.id, preset_, step.options);
    if (!list_.empty() && method.list_option) {
        step.list = list_;
        if (!method.list_option->switch_key.empty())
            step.options.parse(method.list_option->switch_key, method.list_option->switch_choice);
    }
    for (const auto& [key, text] : given_) {
        if (!step.options.has(key))
            throw InputError(fmt::format("the method {} has no --{}; see --help", method.id, key));
        step.options.parse(key, text);
    }
    step.options.validate();
    return step;
}

}  // namespace depthlens::cli
