#include "app/commands/command_list.h"

#include <algorithm>

#include "app/commands/method_command.h"

namespace depthlens::cli {

std::vector<CommandEntry> command_list() {
    std::vector<CommandEntry> all{
        {"info", "Say what an input holds, and how it is read.", make_info_command},
        {"diagnose", "Say whether a depth map is wrong, where, why, and what mends it.", make_diagnose_command, true},
        {"bpr", "Find misaligned depth edges, and give the bad point rate.", make_bpr_command, true},
        {"refine", "Correct a depth map.", make_refine_command, true},
        {"compare", "Score a depth map against a ground truth.", make_compare_command, true},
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
    auto place = std::ranges::find(all, "refine", &CommandEntry::name);
    for (const Method& method : methods()) {
        if (!method.command || std::ranges::count(all, method.command->name, &CommandEntry::name) > 0) continue;
        place = all.insert(place + 1, {method.command->name, method.command->summary,
                                       [&method] { return make_method_command(*method.command); }, true});
    }
    return all;
}

}  // namespace depthlens::cli
