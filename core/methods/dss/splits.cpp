#include "core/methods/dss/splits.h"

#include <algorithm>
#include <map>
#include <optional>

#include "core/base/correlation.h"
#include "core/base/parallel.h"

namespace depthlens {
namespace {

using Group = std::vector<size_t>;  // examples that stay on one side of a split

std::vector<Group> groups_of(const std::vector<DssExample>& examples, SplitBy by) {
    std::vector<Group> groups;
    std::map<std::string, size_t> places;
    for (size_t i = 0; i < examples.size(); ++i) {
        const size_t place =
            by == SplitBy::Item ? i : places.try_emplace(examples[i].scene, groups.size()).first->second;
        if (place == groups.size()) groups.emplace_back();
        groups[place].push_back(i);
    }
    return groups;
}

std::optional<DssModel> train_without(const std::vector<DssExample>& examples, const Group& held_out,
                                      DssInputs inputs) {
    std::vector<DssExample> rest;
    std::vector<double> scores;
    for (size_t i = 0; i < examples.size(); ++i) {
        if (std::ranges::find(held_out, i) != held_out.end()) continue;
        rest.push_back(examples[i]);
        scores.push_back(examples[i].score);
    }
    if (is_constant(scores)) return std::nullopt;
    return train_dss(rest, DssLabels::Opinions, inputs);
}

struct Predictions {
    std::vector<double> predicted, scores;
};

Predictions predict(const DssModel& model, const std::vector<DssExample>& examples, const Group& group) {
    Predictions result;
    for (const size_t i : group) {
        result.predicted.push_back(model.predict(examples[i].frames));
        result.scores.push_back(examples[i].score);
    }
    return result;
}

}  // namespace

Agreement split_agreement(const std::vector<DssExample>& examples, const std::vector<double>& deviations, SplitBy by,
                          DssInputs inputs, int splits, unsigned seed, const Context& context) {
    const std::vector<Group> groups = groups_of(examples, by);
    const auto count = static_cast<int>(groups.size());
    if (count < 2) return {};
    std::vector<Group> tests(splits);
    cv::RNG random((seed + 1ULL) * 0x9E3779B97F4A7C15ULL);
    for (Group& test : tests) {
        std::vector<Group> pool = groups;
        for (int i = 0; i < std::max(1, cvRound(0.2 * count)); ++i) {
            std::swap(pool[i], pool[random.uniform(i, count)]);
            test.insert(test.end(), pool[i].begin(), pool[i].end());
        }
    }
    std::vector<Agreement> trials(splits);
    parallel_blocks(splits, 1, context, [&](int split, int) {
        const std::optional<DssModel> model = train_without(examples, tests[split], inputs);
        if (!model) return;
        const Predictions test = predict(*model, examples, tests[split]);
        std::vector<double> own;
        for (const size_t i : tests[split]) own.push_back(deviations[i]);
        trials[split] = agreement_of(test.predicted, test.scores, own);
    });
    std::erase_if(trials, [](const Agreement& trial) { return std::isnan(trial.rmse); });
    return median_agreement(trials);
}

double unseen_scene_correlation(const std::vector<DssExample>& examples, DssInputs inputs, const Context& context) {
    constexpr int folds = 5;
    const std::vector<Group> scenes = groups_of(examples, SplitBy::Scene);
    std::vector<double> correlations(scenes.size(), NAN);
    parallel_blocks(std::min(folds, static_cast<int>(scenes.size())), 1, context, [&](int fold, int) {
        Group held_out;
        for (size_t i = fold; i < scenes.size(); i += folds)
            held_out.insert(held_out.end(), scenes[i].begin(), scenes[i].end());
        const std::optional<DssModel> model = train_without(examples, held_out, inputs);
        for (size_t i = fold; model && i < scenes.size(); i += folds) {
            const Predictions test = predict(*model, examples, scenes[i]);
            correlations[i] = spearman(test.predicted, test.scores);
        }
    });
    std::erase_if(correlations, [](double value) { return std::isnan(value); });
    return correlations.empty() ? NAN : cv::mean(correlations)[0];
}

}  // namespace depthlens
