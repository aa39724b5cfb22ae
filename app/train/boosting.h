#pragma once

#include <opencv2/core.hpp>

#include "core/methods/detection/forest.h"

namespace depthlens::train {

/// Labelled pixels, packed as the forest reads them.
class Samples {
public:
    struct Block {
        Features features{};
        Lanes<float> target{};  ///< 0..1
        Lanes<float> weight{};  ///< 0 in lanes that are not used
    };

    Samples() = default;
    explicit Samples(int features) : features_(features) {}

    /// Only the first so many are used.
    int features() const { return features_; }

    void add(const Features& features, int lane, float target, float weight);
    void add(const Samples& others);
    const std::vector<Block>& blocks() const { return blocks_; }

private:
    std::vector<Block> blocks_;
    int features_ = 0;
    int used_lanes_ = lanes;
};

/// Newton boosting of the logistic loss. Without samples there are no trees.
Forest fit_forest(const Samples& samples, int trees, cv::RNG& random);

}  // namespace depthlens::train
