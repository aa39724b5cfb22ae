#pragma once

#include "core/studies/tuning/sweep.h"

namespace depthlens {

/// The settings that agree best with a ground truth.
struct BestSettings {
    std::vector<std::pair<Parameter, double>> values;
    Score before, after;  ///< the mean over the layers
};

/// Searches the main numeric options of a step, or of the drawn detector if `step` is empty, one at a time until none
/// improves. A detector is judged by its F1 score, and a method by the wrong pixels that it leaves.
/// Throws InputError if the frame has no truth to judge by.
BestSettings find_best_settings(EvaluationRequest at, const LayerId& step, const std::vector<LayerId>& layers,
                                StageCache& cache, const Context& context = {});

struct WindowAdvice {
    int window = 0;
    double step = 0;  ///< the median step of disparity across the depth edges that can be trusted, in pixels
    std::vector<std::string> remarks;
};

/// The paper's rule, W = 2 |disparity of the foreground - that of the background| + 1, kept within W's range.
/// Throws InputError if the map has no edge.
WindowAdvice suggest_window(const Frame& frame, const DepthMap& depth, const BprOptions& options,
                            const Context& context = {});

}  // namespace depthlens
