#include <algorithm>
#include <list>

#include "app/commands/command_list.h"
#include "app/flags/input_flags.h"
#include "app/flags/run_program.h"
#include "core/base/error.h"

namespace depthlens::cli {
namespace {

void run(int argc, const char* const* argv) {
    Flags program("depthlens-cli", "Finds, measures and mends errors in depth maps.");
    InputFlags input(argc, argv);
    CommonFlags common;
    std::list<std::pair<Flags, std::unique_ptr<Command>>> commands;
    for (const CommandEntry& entry : command_list()) {
        auto& [flags, command] =
            commands.emplace_back(program.command(std::string(entry.name), std::string(entry.summary)), entry.make());
        input.declare(flags);
        flags.toggle("--json", common.json, "Print one JSON object.");
        flags.path("--csv", common.csv, "Write the numbers to this table; for a sequence, a row for each frame.");
        flags.toggle("--overwrite-input", common.overwrite_input, "Allow an output to replace an input file.");
        flags.number("--threads", common.threads, "How many threads compute. Default: one for each core.");
        command->declare(flags, input.project().recipe);
    }
    if (!program.parse(argc, argv)) return;

    const auto chosen = std::ranges::find_if(commands, [](const auto& c) { return c.first.was_given(); });
    if (chosen == commands.end()) throw InputError("name a command; --help lists them");
    Invocation invocation(input.spec(), input.loose_paths(), common,
                          input.project_path().empty() ? nullptr : &input.project());
    invocation.run(*chosen->second);
    invocation.print();
}

}  // namespace
}  // namespace depthlens::cli

int main(int argc, char** argv) {
    return depthlens::run_program("depthlens-cli", [&] { depthlens::cli::run(argc, argv); });
}
