#include "core/studies/figure/figure_command.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/methods/diagnosis/verdict.h"
#include "core/pipeline/project.h"

namespace depthlens {
namespace {

std::string shell_word(const std::string& text) {
    if (!text.empty() &&
        text.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789,.:/_-") ==
            std::string::npos)
        return text;
    std::string word = "'";
    for (const char letter : text) word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    return word + "'";
}

}  // namespace

std::string figure_command(const FigureRequest& request) {
    std::string command = fmt::format("depthlens-cli figure --project project{}", project_extension);
    if (request.panes != panes_in_view(request.layout)) {
        std::vector<std::string> layers;
        for (const PaneState& pane : request.panes)
            layers.push_back(fmt::format("{}:{}", pane.layer,
                                         pane.three_d ? "3d" : depth_look_names.at(static_cast<size_t>(pane.look))));
        command += " --layers " + shell_word(fmt::format("{}", fmt::join(layers, ",")));
    }
    std::vector<std::string> titles = request.titles;
    while (!titles.empty() && titles.back().empty()) titles.pop_back();
    for (const std::string& title : titles) command += " --title " + shell_word(title);
    if (request.finding) command += fmt::format(" --finding {}", request.finding->name());
    const OptionValues usual = figure_option_table().values(), own = figure_option_table().values(request.options);
    for (const OptionInfo& info : own.infos()) {
        if (own.text(info.key) != usual.text(info.key))
            command += fmt::format(" --{} {}", info.key, shell_word(own.text(info.key)));
    }
    return command + " -o figure.png";
}

}  // namespace depthlens
