#include "app/train/boosting.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"

namespace depthlens::train {
namespace {

constexpr int bin_width = 4;
constexpr int bins = 256 / bin_width;
constexpr float learning_rate = 0.2F;
constexpr float leaf_prior = 200;  ///< curvature that holds a leaf with few samples near 0
constexpr int features_per_question = 24;
constexpr size_t blocks_per_tree = 18000;

struct Slope {
    float gradient = 0, curvature = 0;

    void operator+=(const Slope& other) {
        gradient += other.gradient;
        curvature += other.curvature;
    }
    Slope operator-(const Slope& other) const { return {gradient - other.gradient, curvature - other.curvature}; }
    float step() const { return gradient / (curvature + leaf_prior); }
    float gain() const { return gradient * step(); }
};

/// A block of samples on its way down the tree that is being grown.
struct Descent {
    const Features* features = nullptr;
    Lanes<Slope> slope{};
    Lanes<uint8_t> node{};
};

struct Split {
    Tree::Question question;
    float gain = 0;
};

Split best_split(const std::vector<Descent>& descents, int nodes, uint8_t feature) {
    std::vector<std::array<Slope, bins>> histograms(nodes);
    for (size_t d = 0; d < descents.size(); ++d) {
        __builtin_prefetch(&(*descents[std::min(d + 8, descents.size() - 1)].features)[feature]);
        const Descent& descent = descents[d];
        const Lanes<uint8_t>& values = (*descent.features)[feature];
        for (int i = 0; i < lanes; ++i) histograms[descent.node[i]][values[i] / bin_width] += descent.slope[i];
    }
    std::array<float, bins> gains{};
    for (auto& below : histograms) {
        for (int bin = 1; bin < bins; ++bin) below[bin] += below[bin - 1];
        for (int bin = 0; bin < bins; ++bin) gains[bin] += below[bin].gain() + (below.back() - below[bin]).gain();
    }
    const auto best = std::ranges::max_element(gains) - gains.begin();
    return {{feature, static_cast<uint8_t>((best + 1) * bin_width - 1)}, gains[best]};
}

Tree grow(std::vector<Descent>& descents, std::vector<uint8_t>& features, cv::RNG& random) {
    Tree tree;
    for (int level = 0; level < Tree::depth; ++level) {
        cv::randShuffle(features, 1, &random);
        std::array<Split, features_per_question> splits;
        parallel_blocks(features_per_question, 1, {},
                        [&](int f, int) { splits[f] = best_split(descents, 1 << level, features[f]); });
        const auto gains_less = [](const Split& a, const Split& b) { return a.gain < b.gain; };
        const Tree::Question question = std::ranges::max_element(splits, gains_less)->question;
        tree.questions[level] = question;
        for (Descent& descent : descents) {
            const Lanes<uint8_t> values = (*descent.features)[question.feature];
            for (int i = 0; i < lanes; ++i) descent.node[i] = 2 * descent.node[i] + (values[i] > question.threshold);
        }
    }
    std::array<Slope, 1 << Tree::depth> leaves{};
    for (const Descent& descent : descents) {
        for (int i = 0; i < lanes; ++i) leaves[descent.node[i]] += descent.slope[i];
    }
    for (size_t i = 0; i < leaves.size(); ++i)
        tree.leaves[i] = cv::saturate_cast<int8_t>(learning_rate * Forest::units_per_logit * leaves[i].step());
    return tree;
}

}  // namespace

void Samples::add(const Features& features, int lane, float target, float weight) {
    if (used_lanes_ == lanes) {
        blocks_.emplace_back();
        used_lanes_ = 0;
    }
    Block& block = blocks_.back();
    for (int f = 0; f < features_; ++f) block.features[f][used_lanes_] = features[f][lane];
    block.target[used_lanes_] = target;
    block.weight[used_lanes_++] = weight;
}

void Samples::add(const Samples& others) {
    blocks_.insert(blocks_.end(), others.blocks_.begin(), others.blocks_.end());
    features_ = std::max(features_, others.features_);
    used_lanes_ = lanes;
}

Forest fit_forest(const Samples& samples, int trees, cv::RNG& random) {
    if (samples.blocks().empty()) return {};
    const int features = samples.features();
    CV_Assert(features >= features_per_question && trees <= Forest::most_trees);
    std::vector<uint8_t> usable(features);
    for (int f = 0; f < features; ++f) usable[f] = static_cast<uint8_t>(f);
    const auto& blocks = samples.blocks();
    const double share = static_cast<double>(blocks_per_tree) / static_cast<double>(blocks.size() + 1);
    Forest forest;
    std::vector<Descent> descents;
    while (std::ssize(forest.trees) < trees) {
        descents.clear();
        for (const Samples::Block& block : blocks) {
            if (random.uniform(0., 1.) > share) continue;
            const Lanes<int16_t> sums = forest.sums(block.features);
            Descent& descent = descents.emplace_back(Descent{&block.features});
            for (int i = 0; i < lanes; ++i) {
                const float p = 1 / (1 + std::exp(static_cast<float>(-sums[i]) / Forest::units_per_logit));
                descent.slope[i] = {block.weight[i] * (block.target[i] - p), block.weight[i] * p * (1 - p)};
            }
        }
        forest.trees.push_back(grow(descents, usable, random));
    }
    return forest;
}

}  // namespace depthlens::train
