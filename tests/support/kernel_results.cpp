#include "tests/support/kernel_results.h"

#include <random>

#include "core/methods/alignment/window_sums.h"
#include "core/methods/detection/forest.h"
#include "core/methods/stereo/node_visit.h"

namespace depthlens::test {
namespace {

using Random = std::mt19937;

template <class Range>
void scramble(Range& values, Random& random) {
    for (auto& value : values) value = static_cast<typename Range::value_type>(random());
}

void add_forest(Random& random, std::vector<int>& results) {
    Forest forest{std::vector<Tree>(Forest::most_trees)};
    for (Tree& tree : forest.trees) {
        for (Tree::Question& question : tree.questions)
            question = {static_cast<uint8_t>(random() % feature_count), static_cast<uint8_t>(random())};
        scramble(tree.leaves, random);
    }
    Features features{};
    for (auto& feature : features) scramble(feature, random);
    for (const int sum : forest.sums(features)) results.push_back(sum);
}

void add_windows(Random& random, std::vector<int>& results) {
    std::vector<int16_t> values(1000), sums(window_width);
    scramble(values, random);
    std::vector<EvidenceWindow> windows(100);
    for (EvidenceWindow& window : windows) window = {&values[random() % 900], static_cast<int16_t>(random() % 320)};
    sum_windows(windows, 7, sums.data());
    results.insert(results.end(), sums.begin(), sums.end());
}

void add_visit(size_t labels, bool additive, Random& random, std::vector<int>& results) {
    const stereo::TransitionCost transition{{{1, 9}, {2, 17}, {4, 30}}, additive, 240};
    stereo::NodeScratch scratch(labels);
    std::vector<uint16_t> words(5 * scratch.words);
    const auto part = [&](size_t index) { return &words[index * scratch.words]; };
    for (int round = 0; round < 20; ++round) {
        scramble(words, random);
        results.push_back(stereo::visit_node(
            {part(0), {part(1), part(2), part(3), part(4)}, {&transition, &transition}}, true, scratch));
        results.insert(results.end(), words.begin(), words.end());
    }
}

}  // namespace

std::vector<int> kernel_results() {
    Random random(1);
    std::vector<int> results;
    add_forest(random, results);
    add_windows(random, results);
    for (const size_t labels : {32, 64, 160}) {
        for (const bool additive : {false, true}) add_visit(labels, additive, random, results);
    }
    return results;
}

}  // namespace depthlens::test
