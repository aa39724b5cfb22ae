

#include <algorithm>
#include <list>

#include "app/cli/method_command.h"
#include "app/flags/input_flags.h"
#include "app/flags/run_program.h"
#include "core/base/error.h"

namespace depthlens::cli {
namespace {

struct Entry {
    std::string_view name, summary;
    std::function<std::unique_ptr<Command>()> make;
};

std::vector<Entry> entries() {
    std::vector<Entry> all{
        {"info", "Say what an input holds, and how it is read.", make_info_command},
        {"diagnose", "Say whether a depth map is wrong, where, why, and what mends it.", make_diagnose_command},
        {"bpr", "Find misaligned depth edges, and give the bad point rate.", make_bpr_command},
        {"refine", "Correct a depth map.", make_refine_command},
        {"compare", "Score a depth map against a ground truth.", make_compare_command},
        {"cloud", "Write a point cloud or a surface as PLY.", make_cloud_command},
        {"evaluate", "Measure how well metrics agree with a table of scores.", make_evaluate_command},
        {"train-dss", "Train a DSS model.", make_train_dss_command},
        {"ndr", "Give the tables of a non-linear depth representation.", make_ndr_command},
        {"rd", "Measure quality against bitrate for coded depth.", make_rd_command},
        {"encode", "Code two or three views with depth into one file.", make_encode_command},
        {"decode", "Get the views back from such a file.", make_decode_command},
        {"rd-multiview", "Measure that codec against simulcast, tool by tool.", make_rd_multiview_command},
        {"rd-denoise", "Measure the depth bitrate that denoising before stereo saves.", make_rd_denoise_command},
        {"sweep", "Give the scores for each value of an option.", make_sweep_command},
        {"tune", "Find the best settings, or suggest W.", make_tune_command},
        {"rank", "Rank several depth maps of one scene.", make_rank_command},
        {"report", "Write a report as HTML or PDF.", make_report_command},
        {"figure", "Draw layers as a figure in PNG, SVG or PDF.", make_figure_command},
        {"batch", "Score a folder or a list of pairs.", make_batch_command},
    };
    // The catalogue's commands follow `refine`.
    auto place = std::ranges::find(all, "refine", &Entry::name);
    for (const Method& method : methods()) {
        if (!method.command || std::ranges::count(all, method.command->name, &Entry::name) > 0) continue;
        place = all.insert(place + 1, {method.command->name, method.command->summary,
                                       [&method] { return make_method_command(*method.command); }});
    }
    return all;
}

void run(int argc, const char* const* argv) {
    Flags program("depthlens-cli", "Finds, measures and mends errors in depth maps.");
    InputFlags input(argc, argv);
    CommonFlags common;
    std::list<std::pair<Flags, std::unique_ptr<Command>>> commands;
    for (const Entry& entry : entries()) {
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
    try {
        chosen->second->run(invocation);
    } catch (const InputError& error) {
        throw InputError(error.what() + invocation.unused_files());
    }
    invocation.finish();
}

}  // namespace
}  // namespace depthlens::cli

int main(int argc, char** argv) {
    return depthlens::run_program("depthlens-cli", [&] { depthlens::cli::run(argc, argv); });
}
