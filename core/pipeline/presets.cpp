#include "core/pipeline/presets.h"

#include <fmt/format.h>

#include <cstdlib>

#include "core/base/error.h"
#include "core/io/text/versioned_json.h"

namespace depthlens {
namespace {

constexpr JsonFormat presets_format{"DepthLens presets", presets_version};

}  // namespace

Path Presets::usual_file() {
    const char *config = std::getenv("XDG_CONFIG_HOME"), *home = std::getenv("HOME");
    return (config && *config ? Path(config) : Path(home ? home : "") / ".config") / "DepthLens" / "presets.json";
}

Presets::Presets(Path file) : file_(std::move(file)) {
    std::error_code unreadable;
    if (!std::filesystem::exists(file_, unreadable)) return;
    const std::string text = read_text(file_);
    try {
        read_versioned(text, presets_format, [this](Json& json) {
            for (const auto& [owner, presets] : json.at("presets").items()) {
                for (const auto& [name, options] : presets.items()) {
                    Texts& texts = by_owner_[owner][name];
                    for (const auto& [key, value] : options.items()) texts[key] = option_text(value);
                }
            }
        });
    } catch (const InputError& error) {
        throw InputError(file_, error.what());
    }
}

std::vector<std::string> Presets::names(std::string_view owner) const {
    std::vector<std::string> found;
    if (const auto own = by_owner_.find(owner); own != by_owner_.end()) {
        for (const auto& preset : own->second) found.push_back(preset.first);
    }
    return found;
}

OptionValues Presets::values(std::string_view owner, const std::string& name, const OptionValues& like) const {
    const std::vector<std::string> known = names(owner);
    if (std::ranges::find(known, name) == known.end()) {
        throw InputError(file_, fmt::format("there is no preset '{}' for {}; {}", name, owner,
                                            known.empty() ? "save one in the window"
                                                          : fmt::format("choose one of {}", fmt::join(known, ", "))));
    }
    OptionValues values = like.with_default_scalars();
    try {
        for (const auto& [key, text] : by_owner_.find(owner)->second.at(name)) {
            if (!values.has(key)) throw InputError(fmt::format("this release does not know the option '{}'", key));
            values.parse(key, text);
        }
        values.validate();
    } catch (const InputError& error) {
        throw InputError(file_, fmt::format("in the preset '{}': {}", name, error.what()));
    }
    return values;
}

void Presets::save(std::string_view owner, const std::string& name, const OptionValues& values) {
    Texts& texts = by_owner_[std::string(owner)][name] = {};
    for (const OptionInfo& info : values.infos()) {
        if (info.is_scalar()) texts[std::string(info.key)] = values.text(info.key);
    }
    write();
}

void Presets::remove(std::string_view owner, const std::string& name) {
    by_owner_[std::string(owner)].erase(name);
    write();
}

void Presets::write() const {
    Json json = versioned(presets_format);
    json["presets"] = by_owner_;
    std::error_code reported_by_the_write;
    std::filesystem::create_directories(file_.parent_path(), reported_by_the_write);
    write_file(file_, json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace depthlens
