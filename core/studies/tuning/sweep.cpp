#include "core/studies/tuning/sweep.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/value_range.h"
#include "core/data/method.h"
#include "core/io/text/csv.h"

namespace depthlens {
namespace {

void add_new_measures(const Sweep& sweep, std::vector<Score>& measures) {
    for (const Sweep::Series& series : sweep.series) {
        for (const FrameScores& point : series.points) add_new_kinds(point, measures);
    }
}

}  // namespace

const OptionValues& options_in(const Recipe& recipe, const LayerId& step) {
    return step.empty() ? recipe.detector_options() : recipe.step(step)->options;
}

std::vector<std::string> main_options(const OptionValues& options) {
    std::vector<std::string> keys;
    for (const OptionInfo& info : options.infos()) {
        if (info.is_numeric() && !info.advanced) keys.emplace_back(info.key);
    }
    return keys;
}

const OptionInfo& info_of(const Parameter& parameter, const Recipe& recipe) {
    std::vector<std::string_view> keys;
    for (const OptionInfo& info : options_in(recipe, parameter.step).infos()) {
        if (!info.is_numeric()) continue;
        if (info.key == parameter.key) return info;
        keys.push_back(info.key);
    }
    throw InputError(
        fmt::format("there is no numeric option '{}' here; choose one of: {}", parameter.key, fmt::join(keys, ", ")));
}

void set_parameter(Recipe& recipe, const Parameter& parameter, double value) {
    const Step* own = recipe.step(parameter.step);
    if (!own) {
        recipe.detector_options().drag(parameter.key, value);
        return;
    }
    for (Step& step : recipe.steps) {
        if (&step == own || (step.method == own->method && !step.pinned() && !own->pinned()))
            step.options.drag(parameter.key, value);
    }
}

std::vector<double> usual_values(const OptionInfo& info) {
    const bool is_lmax = info.key == "lmax";  // its slider reaches below the paper's range
    const double first = is_lmax ? 20 : info.min, last = info.slider_max > 0 ? info.slider_max : info.max;
    const double wanted = is_lmax ? 4 : round_step((last - first) / 15);
    const double step = std::max(1.0, std::round(wanted / info.step)) * info.step;
    std::vector<double> values;
    for (int i = 0; first + i * step < last + step / 1000; ++i)
        values.push_back(std::round((first + i * step) * 1e6) / 1e6);
    return values;
}

std::vector<Score> Sweep::measures() const {
    std::vector<Score> found;
    add_new_measures(*this, found);
    return found;
}

Chart Sweep::chart(const std::vector<std::string>& keys) const {
    Chart chart{option.unit.empty() ? std::string(option.label) : fmt::format("{} in {}", option.label, option.unit)};
    for (const Score& measure : measures()) {
        if (std::ranges::find(keys, measure.key) == keys.end()) continue;
        const bool on_right = !chart.y_title.empty() && measure.is_share;
        chart.from_zero = chart.from_zero || measure.is_share;
        if (chart.y_title.empty()) chart.y_title = measure.label + (measure.is_share ? " in %" : "");
        for (const Series& one : series) {
            Curve curve{
                keys.size() == 1 ? one.name : (series.size() == 1 ? measure.label : one.name + ": " + measure.label),
                {},
                Curve::Style::LineWithDots,
                on_right};
            if (on_right) curve.name += " (right axis)";
            for (size_t i = 0; i < values.size(); ++i)
                curve.points.emplace_back(values[i],
                                          one.points[i].value_of(measure.key) * (measure.is_share ? 100 : 1));
            chart.curves.push_back(curve);
        }
    }
    return chart;
}

std::string sweeps_as_csv(std::span<const Sweep> sweeps) {
    std::vector<Score> measures;
    for (const Sweep& sweep : sweeps) add_new_measures(sweep, measures);
    std::vector<std::string> cells{"option", "value", "layer"};
    for (const Score& measure : measures) cells.push_back(measure.key);
    cells.emplace_back("error");
    std::string csv = csv_line(cells);
    for (const Sweep& sweep : sweeps) {
        for (const Sweep::Series& series : sweep.series) {
            for (size_t i = 0; i < sweep.values.size(); ++i) {
                cells = {sweep.parameter.key, csv_number(sweep.values[i]), csv_text(series.name)};
                for (const Score& measure : measures)
                    cells.push_back(csv_number(series.points[i].value_of(measure.key)));
                cells.push_back(csv_text(series.points[i].failure));
                csv += csv_line(cells);
            }
        }
    }
    return csv;
}

Sweep run_sweep(const SweepRequest& request, StageCache& cache, const Context& context,
                const std::function<void(const Sweep&)>& on_point) {
    const OptionInfo& option = info_of(request.parameter, request.at.recipe);
    Sweep sweep{request.parameter, option, request.values.empty() ? usual_values(option) : request.values};
    for (const double value : sweep.values) {
        OptionInfo unbound = option;
        unbound.at_most = {};
        unbound.default_value = value;
        OptionValues({&unbound, 1}).validate();
    }
    const Snapshot names = pending_snapshot(request.at);
    for (const LayerId& id : request.layers)
        sweep.series.push_back({id, names.find(id)->name, std::vector<FrameScores>(sweep.values.size())});

    EvaluationRequest at = request.at;
    at.thoroughness = Thoroughness::DrawnOnly;
    for (size_t i = 0; i < sweep.values.size(); ++i) {
        context.report(static_cast<double>(i) / static_cast<double>(sweep.values.size()));
        at.recipe = request.at.recipe;
        set_parameter(at.recipe, request.parameter, sweep.values[i]);
        for (Sweep::Series& series : sweep.series)
            series.points[i] = scores_of(evaluate_layer(series.layer, at, cache, {context.stop}));
        if (on_point) on_point(sweep);
    }
    return sweep;
}

std::vector<const Layer*> compared_layers(const Snapshot& snapshot) {
    std::vector<const Layer*> compared;
    for (const Layer& layer : snapshot.layers) {
        if (layer.content.depth && layer.parent.empty() && is_of_first_view(layer.id) && layer.id != truth_layer)
            compared.push_back(&layer);
    }
    return compared;
}

}  // namespace depthlens
