#pragma once

#include "core/io/sources/pair_list.h"
#include "core/methods/truth/fit.h"
#include "core/pipeline/recipe.h"
#include "core/studies/batch/result_file.h"

namespace depthlens {

struct BatchRequest {
    Path pairs;       ///< a folder, or a table that lists them
    InputSpec flags;  ///< how the files are read; of its paths, only the cameras' and the mask's are used
    Recipe recipe;    ///< its last step, if it has one, is scored too
    Path output;
    int shard = 1, shard_count = 1;  ///< takes every shard_count-th pair, from the shard-th on
    bool restart = false;
    bool with_verdicts = true;
    Fit fit = Fit::Auto;
};

/// Lets lists have these flags as columns, in the window as on the command line. A program calls it as it starts.
void use_in_batch_lists(ColumnFlags columns);

/// The numbers that a row can have, in the file's order.
std::vector<std::string> batch_columns(const Recipe& recipe);

/// The verdict's, which follow those: the estimated share, the number of faults, and for each kind whether it is
/// one.
std::vector<std::string> verdict_columns(const Recipe& recipe);

/// The benchmarks' measures against a truth, which stand last.
std::vector<std::string> measure_columns(const Recipe& recipe);

struct BatchOutcome {
    std::vector<BatchRow> rows;        ///< of this shard, in order
    int resumed = 0;                   ///< those that an earlier run had made
    std::vector<std::string> remarks;  ///< about the list

    int failed() const;
};

/// Scores the pairs on all cores. A pair that fails gets a row with the reason. A sequence gets a row for each frame if
/// it is all there is, and else one of means. `on_row`, which may be null, is called from any thread but never from
/// two at once. Throws InputError if the pairs cannot be listed or the results cannot be written.
BatchOutcome run_batch(const BatchRequest& request, const Context& context = {},
                       const std::function<void(const BatchRow&)>& on_row = {});

}  // namespace depthlens
