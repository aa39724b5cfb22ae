#include "app/python/engine/calls.h"

#include <opencv2/imgproc.hpp>

#include "app/commands/command_list.h"
#include "app/flags/input_flags.h"
#include "app/python/engine/arrays.h"
#include "core/drawing/colour_map.h"
#include "core/io/sources/frame_list.h"
#include "core/pipeline/recipe.h"

namespace depthlens::python {
namespace {

py::list described(const std::vector<DeclaredFlag>& flags) {
    py::list all;
    for (const DeclaredFlag& flag : flags) {
        if (flag.group != Flags::outputs) all.append(py::make_tuple(flag.name, flag.value_name, flag.help));
    }
    return all;
}

struct Kept {
    std::string name;
    int index;
    Samples samples;
};

/// The chance of being wrong as heat, small enough for a notebook.
TexturePtr heat_of(const LayerContent& chance) {
    const ColourScale scale = scale_for(chance, ColourMap::Viridis);
    const auto picture = std::make_shared<Texture>(chance.map->backdrop ? heat_over_backdrop(*chance.map, scale)
                                                                        : colourise(chance, scale));
    const int most = 640, longest = std::max(picture->cols, picture->rows);
    if (longest > most) {
        const cv::Size size(std::max(1, picture->cols * most / longest), std::max(1, picture->rows * most / longest));
        cv::resize(*picture, *picture, size, 0, 0, cv::INTER_AREA);
    }
    return picture;
}

std::string run_command(const Call& call, const Input& input, std::vector<Kept>& kept) {
    const std::vector<cli::CommandEntry> entries = cli::command_list();
    const auto entry = std::ranges::find(entries, call.command, &cli::CommandEntry::name);
    if (entry == entries.end() || !entry->serves_callers) throw std::logic_error("no command is " + call.command);
    const std::unique_ptr<cli::Command> command = entry->make();
    Recipe recipe;
    Flags flags("", "");
    command->declare(flags, recipe);
    flags.parse(call.words);

    std::set<std::string> wanted = call.wanted;
    const auto take = [&](const std::string& name, int index, const LayerContent& content) {
        if (content.empty()) return;
        kept.push_back({name, index, samples_of(content)});
        if (name == "chance" && wanted.erase("heat") > 0)
            kept.push_back({"heat", index, samples_of({.picture = heat_of(content)})});
        if (content.map && !name.starts_with("stage ")) wanted.erase(name);
    };
    cli::Invocation invocation(input.spec, {.source = some_frames(input.source, call.frames),
                                            .context = Context{call.stop},
                                            .wants = [&](const std::string& name) { return wanted.contains(name); },
                                            .take = take});
    invocation.run(*command);
    return invocation.results.json();
}

}  // namespace

py::list describe_commands() {
    py::list all;
    for (const cli::CommandEntry& entry : cli::command_list()) {
        if (!entry.serves_callers) continue;
        Recipe recipe;
        Flags flags("", "");
        const std::unique_ptr<cli::Command> command = entry.make();
        command->declare(flags, recipe);
        all.append(py::make_tuple(entry.name, entry.summary, described(flags.declared())));
    }
    return all;
}

py::list describe_input_flags() {
    return described(declared_input_flags());
}

py::tuple run(const Call& call, const Input& input) {
    std::vector<Kept> kept;
    std::string json;
    {
        const py::gil_scoped_release released;
        json = run_command(call, input, kept);
    }
    py::list pictures;
    for (auto& [name, index, samples] : kept) {
        pictures.append(py::make_tuple(name, index, samples.type, samples.kind, array_of(samples.values)));
        samples.values.release();
    }
    return py::make_tuple(text_of(json), pictures);
}

}  // namespace depthlens::python
