#include "app/cli/method_flags.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/model/error.h"

namespace depthlens::cli {

void MethodFlags::declare(Flags& flags, const std::vector<const Method*>& methods) {
    // For each flag: each of its meanings, with the methods that share that meaning.
    std::map<std::string_view, std::map<std::string, std::vector<std::string_view>>> meanings;
    for (const Method* method : methods) {
        for (const OptionInfo& info : method->defaults.infos()) {
            meanings[info.key][fmt::format("{} ({})", help_of(info), range_of(info))].push_back(method->id);
        }
    }
    for (const auto& [key, users] : meanings) {
        std::vector<std::string> lines;
        for (const auto& [help, ids] : users) lines.push_back(fmt::format("{}: {}", fmt::join(ids, ", "), help));
        flags.text(fmt::format("--{}", key), "VALUE", fmt::format("{}", fmt::join(lines, "\n")),
                   [this, name = key](const std::string& value) { given_[name] = value; });
    }
}

OptionValues MethodFlags::applied_to(const Method& method, OptionValues options) const {
    for (const auto& [key, text] : given_) {
        if (!options.has(key)) throw InputError(fmt::format("the method {} has no --{}; see --help", method.id, key));
        options.parse(key, text);
    }
    options.validate();
    return options;
}

}  // namespace depthlens::cli
