#include "app/flags/man_page.h"

#include <fmt/format.h>
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "core/base/version.h"

namespace depthlens {
namespace {

std::string escaped(const std::string& text) {
    std::string roff = "\\&";
    for (const char letter : text) {
        switch (letter) {
            case '\\':
                roff += "\\e";
                break;
            case '-':
                roff += "\\-";
                break;
            case '|':
                roff += "|\\:";
                break;
            case '\n':
                roff += "\n.br\n\\&";
                break;
            default:
                roff += letter;
        }
    }
    return roff;
}

std::vector<std::string> entries_of(const CLI::App& command) {
    std::vector<std::string> entries;
    for (const CLI::Option* option : command.get_options()) {
        if (option->get_description().empty()) continue;
        entries.push_back(fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", escaped(option->get_name(false, true)),
                                      escaped(option->get_items_expected_max() > 0 ? option->get_type_name() : ""),
                                      escaped(option->get_description())));
    }
    return entries;
}

std::string commands_of(const std::vector<const CLI::App*>& commands) {
    std::vector<std::string> shared = entries_of(*commands.front());
    for (const CLI::App* command : commands)
        std::erase_if(shared, [own = entries_of(*command)](const std::string& entry) {
            return std::ranges::count(own, entry) == 0;
        });
    std::string page = fmt::format(".SH OPTIONS OF EVERY COMMAND\n{}.SH COMMANDS\n", fmt::join(shared, ""));
    for (const CLI::App* command : commands) {
        page += fmt::format(".SS {}\n{}\n", escaped(command->get_name()), escaped(command->get_description()));
        for (const std::string& entry : entries_of(*command))
            page += std::ranges::count(shared, entry) == 0 ? entry : "";
    }
    return page;
}

}  // namespace

std::string man_page(const CLI::App& program) {
    const std::vector<const CLI::App*> commands = program.get_subcommands({});
    return fmt::format(
        ".TH {0} 1 \"\" \"DepthLens {1}\" \"User commands\"\n.ad l\n.SH NAME\n{0} \\- {2}\n.SH SYNOPSIS\n.B {0}\n{3}\n"
        ".SH OPTIONS\n{4}{5}"
        ".SH EXIT STATUS\n0 on success, 2 for wrong flags or bad input, and 1 otherwise.\n"
        ".SH SEE ALSO\n.BR {6} (1),\nand the manual: F1 in the window, or share/doc/depthlens.\n",
        program.get_name(), version(), escaped(program.get_description()),
        commands.empty() ? "[OPTIONS] [PATH...]" : "COMMAND [OPTIONS]", fmt::join(entries_of(program), ""),
        commands.empty() ? "" : commands_of(commands), commands.empty() ? "depthlens-cli" : "depthlens");
}

}  // namespace depthlens
