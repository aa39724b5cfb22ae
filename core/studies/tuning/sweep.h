#pragma once

#include "core/data/chart.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/frame_scores.h"

namespace depthlens {

/// One numeric option of a recipe.
struct Parameter {
    LayerId step;  ///< whose option it is; empty for the drawn detector's
    std::string key;

    bool operator==(const Parameter&) const = default;
};

/// The options of a step, or of the drawn detector if `step` is empty. The step exists.
const OptionValues& options_in(const Recipe& recipe, const LayerId& step);

/// The keys of the numeric options that are not folded away.
std::vector<std::string> main_options(const OptionValues& options);

/// Throws InputError, listing the numeric options, if the parameter is none of them.
const OptionInfo& info_of(const Parameter& parameter, const Recipe& recipe);

/// As its slider would, for the step and any twin.
void set_parameter(Recipe& recipe, const Parameter& parameter, double value);

/// Some ten to sixteen round values across the slider; for the paper's four parameters, the paper's.
std::vector<double> usual_values(const OptionInfo& info);

/// Layers' scores on one frame, for each value of one option.
struct Sweep {
    struct Series {
        LayerId layer;
        std::string name;
        std::vector<FrameScores> points;  ///< one for each value; unknown until it is computed
    };

    Parameter parameter;
    OptionInfo option;
    std::vector<double> values;
    std::vector<Series> series;

    /// One of each score that has turned up.
    std::vector<Score> measures() const;

    /// A curve for each layer and each of these scores.
    Chart chart(const std::vector<std::string>& keys) const;
};

std::string sweeps_as_csv(std::span<const Sweep> sweeps);

struct SweepRequest {
    EvaluationRequest at;
    Parameter parameter;
    std::vector<double> values;  ///< empty for the usual ones
    std::vector<LayerId> layers;
};

/// `on_point`, which may be null, gets the sweep after each value. A value at which a method fails gets its reason.
/// Throws InputError for a wrong option or value.
Sweep run_sweep(const SweepRequest& request, StageCache& cache, const Context& context = {},
                const std::function<void(const Sweep&)>& on_point = {});

/// The depth layers that sweeps and rankings compare: the inputs and results, without the truth.
std::vector<const Layer*> compared_layers(const Snapshot& snapshot);

}  // namespace depthlens
