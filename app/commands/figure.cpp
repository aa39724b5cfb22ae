#include <fmt/format.h>

#include <algorithm>

#include "app/commands/command.h"
#include "app/commands/printing.h"
#include "app/commands/recipe_flags.h"
#include "core/base/text.h"
#include "core/methods/diagnosis/verdict.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/project.h"
#include "core/studies/figure/figure.h"

namespace depthlens::cli {
namespace {

/// From such as "depth:relief".
PaneState pane_named(const std::string& text, const Snapshot& snapshot) {
    const size_t colon = std::min(text.find(':'), text.size());
    std::vector<std::string_view> ids, looks(depth_look_names.begin(), depth_look_names.end());
    for (const Layer& layer : snapshot.layers) ids.emplace_back(layer.id);
    PaneState pane{LayerId(ids[place_among(ids, text.substr(0, colon), "--layers")])};
    if (colon == text.size()) return pane;
    looks.emplace_back("3d");
    const size_t look = place_among(looks, text.substr(colon + 1), "--layers");
    pane.three_d = look == depth_look_names.size();
    if (!pane.three_d) pane.look = static_cast<DepthLook>(look);
    return pane;
}

class FigureCommand : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        const auto name_flag = [&](const std::string& flag, std::span<const std::string_view> names,
                                   const std::string& help, std::optional<size_t>& place) {
            flags.text(flag, fmt::format("{}", fmt::join(names, "|")), help,
                       [flag, names, &place](const std::string& name) { place = place_among(names, name, flag); });
        };
        flags.output("-o,--output", output_, "The figure: .png, .svg or .pdf.");
        flags.text("--layers", "ID[:LOOK],...",
                   "The pictures, such as texture,depth:relief,result1:3d. A look is colours, relief, normals, blend "
                   "or 3d, and a wrong ID lists the "
                   "layers. Default: a project's panes, or else the colour and every depth map.",
                   [this](const std::string& text) { layers_ = parse_names(text); });
        flags.texts("--title", "TEXT", "The next picture's title, in place of its layer's name. May be repeated.",
                    [this](const std::string& text) { titles_.push_back(text); });
        name_flag("--compare", compare_mode_names, "Set two layers against each other in one picture.", compare_);
        name_flag("--depth-colours", std::span(colour_map_names).first(4), "The colours of depth maps. Default: magma.",
                  colours_);
        name_flag("--finding", finding_names, "Mark where the verdict has this finding.", finding_);
        flags.options(options_);
        method_.declare(flags, "A method whose result is the layer result1.");
        flags.group("Options of the detector");
        declare_detector(flags, recipe);
    }

    void run(Invocation& invocation) override {
        Invocation::require(!output_.empty(), "-o");
        check_figure_name(output_);
        method_.apply_to(*recipe_);
        const FigureOptions options = figure_option_table().read(options_);
        EvaluationRequest at = invocation.first_request(*recipe_);
        invocation.guard().check(output_);
        if (const Project* project = invocation.project();
            project && project->frame > 0 && project->frame < at.source->frame_count()) {
            at.index = project->frame;
            at.frame = at.source->frame(at.index, {});
        }

        const Sheet sheet = invocation.compute(
            [&] { return make_figure(request_for(at, options, invocation), invocation.context().part(0.8, 1)); });
        extension_of(output_) == ".svg" ? write_file(output_, sheet.svg)
                                        : print_with_window_program("--print-figure", sheet.svg, output_, ".svg");
        invocation.results.set("figure", output_.string());
        invocation.results.set("width", sheet.size.width);
        invocation.results.set("height", sheet.size.height);
    }

private:
    FigureRequest request_for(const EvaluationRequest& at, const FigureOptions& options,
                              const Invocation& invocation) const {
        StageCache cache;
        FigureRequest request{
            .snapshot = std::make_shared<Snapshot>(evaluate(at, cache, invocation.context().part(0, 0.8))),
            .sequence_sample = at.sequence_sample,
            .titles = titles_,
            .options = options};
        Layout& layout = request.layout;
        if (invocation.project()) layout = invocation.project()->layout;
        if (compare_ || !layers_.empty()) layout.compare_mode = static_cast<CompareMode>(compare_.value_or(0));
        if (colours_) layout.depth_colours = static_cast<ColourMap>(*colours_);

        for (const std::string& text : layers_) request.panes.push_back(pane_named(text, *request.snapshot));
        if (layers_.empty() && invocation.project()) request.panes = panes_in_view(layout);
        for (const Layer& layer : request.snapshot->layers) {
            const bool is_main = layer.id == texture_layer || layer.assessment || at.recipe.step(layer.id);
            if (layers_.empty() && !invocation.project() && is_main) request.panes.push_back({layer.id});
        }
        if (!finding_) return request;

        const VerdictPtr verdict = verdict_of(layout.inspected, at, cache);
        const auto found = std::ranges::find(verdict->findings, static_cast<FindingKind>(*finding_), &Finding::kind);
        if (found == verdict->findings.end())
            throw InputError(fmt::format("the verdict has no finding '{}'; `diagnose` lists those that it has",
                                         finding_names.at(*finding_)));
        request.finding = {verdict, &*found};
        return request;
    }

    Recipe* recipe_ = nullptr;
    MethodChoice method_;
    Path output_;
    std::vector<std::string> layers_, titles_;
    std::optional<size_t> compare_, colours_, finding_;
    OptionValues options_ = figure_option_table().values();
};

}  // namespace

std::unique_ptr<Command> make_figure_command() {
    return std::make_unique<FigureCommand>();
}

}  // namespace depthlens::cli
