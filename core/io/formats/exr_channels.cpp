#include "core/io/formats/exr_channels.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/text.h"

namespace depthlens {
namespace {

/// The channels that a renderer wrote for one quantity.
struct ExrPass {
    std::string name;                              ///< the last step of its layer's name, in lower case
    std::map<std::string, ExrChannel> components;  ///< by the last step of their names, in lower case

    /// Empty unless all are there.
    std::vector<ExrChannel> all_of(std::initializer_list<const char*> wanted) const {
        std::vector<ExrChannel> found;
        for (const char* component : wanted) {
            if (!components.contains(component)) return {};
            found.push_back(components.at(component));
        }
        return found;
    }

    std::vector<ExrChannel> colour() const {
        for (const auto& found : {all_of({"b", "g", "r"}), all_of({"blue", "green", "red"}), all_of({"y", "ry", "by"})})
            if (!found.empty()) return found;
        return {};
    }

    bool mentions(std::string_view word) const { return name.find(word) != std::string::npos; }
};

/// In the file's order.
std::vector<ExrPass> exr_passes(const std::vector<ExrChannel>& all) {
    std::vector<ExrPass> passes;
    std::map<std::pair<int, std::string>, size_t> places;
    for (const ExrChannel& channel : all) {
        const std::string name = to_lower(channel.name);
        const size_t dot = name.rfind('.');
        const std::string component = name.substr(dot + 1);
        std::string layer = dot == std::string::npos ? to_lower(channel.part_name) : name.substr(0, dot);
        // A channel such as "depth" or "Pz" is a pass by itself.
        if (component == "pz" || component.find("depth") != std::string::npos || component.starts_with("dis"))
            layer = name;
        const auto [place, is_new] = places.try_emplace({channel.part, layer}, passes.size());
        if (is_new) passes.push_back({layer.substr(layer.rfind('.') + 1)});
        passes[place->second].components.emplace(component, channel);
    }
    return passes;
}

/// Higher is likelier, and 0 is no depth.
int rank_as_depth(const ExrPass& pass) {
    const bool has_z = pass.components.contains("z");
    // These are averaged over the pixel, or are no distance, so they serve only if nothing else does.
    if (pass.mentions("mist")) return has_z ? 1 : 0;
    if (pass.mentions("denois")) return pass.mentions("depth") ? 2 : 0;
    if (pass.name.empty()) return has_z ? 7 : 0;
    if (pass.name == "depth" || pass.name == "z" || pass.name == "zdepth" || pass.name == "pz") return 6;
    if (pass.name.ends_with("depth") || pass.name == "distance") return 5;
    if (pass.mentions("depth") || (pass.mentions("disp") && !pass.mentions("displa"))) return 4;
    return has_z && !pass.components.contains("x") ? 3 : 0;  // X, Y and Z are normals or positions
}

int rank_as_colour(const ExrPass& pass) {
    if (pass.colour().empty()) return 0;
    if (pass.name.empty()) return 4;
    constexpr std::string_view finished[] = {"combined", "beauty", "rgba", "rgb", "finalimage", "image", "c"};
    if (std::ranges::count(finished, pass.name) > 0) return 3;
    return rank_as_depth(pass) > 3 ? 1 : 2;
}

std::vector<ExrChannel> depth_channels_of(const ExrPass& pass) {
    if (pass.components.contains("z")) return pass.all_of({"z"});
    if (auto colour = pass.colour(); !colour.empty()) return colour;
    if (pass.components.contains("r")) return pass.all_of({"r"});
    const auto first = pass.components.begin();
    return {(first->first == "a" && pass.components.size() > 1 ? std::next(first) : first)->second};
}

}  // namespace

std::vector<ExrChannel> choose_exr_channels(const std::vector<ExrChannel>& all, Purpose purpose) {
    if (all.empty()) throw FormatError("it has no channels");
    if (all.size() == 1) return all;
    const std::vector<ExrPass> passes = exr_passes(all);
    const ExrPass& depth = *std::ranges::max_element(passes, {}, rank_as_depth);
    if (purpose == Purpose::Depth && rank_as_depth(depth) > 0) return depth_channels_of(depth);
    if (auto colour = std::ranges::max_element(passes, {}, rank_as_colour)->colour(); !colour.empty()) return colour;
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const ExrChannel& channel : all) names.push_back(channel.name);
    for (const char* name : {"Y", "R"}) {
        if (const auto found = std::ranges::find(all, name, &ExrChannel::name); found != all.end()) return {*found};
    }
    throw FormatError(fmt::format("none of its channels ({:.200}) is named Z, Y, R or depth; export the one wanted",
                                  fmt::format("{}", fmt::join(names, ", "))));
}

}  // namespace depthlens
