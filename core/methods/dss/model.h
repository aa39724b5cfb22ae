#pragma once

#include <span>
#include <string>

#include "core/methods/dss/features.h"

namespace depthlens {

enum class DssLabels { Computed, Opinions };

/// An epsilon-SVR with a radial kernel.
struct DssModel {
    DssLabels labels = DssLabels::Computed;
    float gamma = 1, bias = 0;
    cv::Mat1f centre, gain;  ///< one row each; they standardise the inputs
    cv::Mat1f vectors;       ///< a row for each support vector
    cv::Mat1f weights;       ///< one column

    double predict(const DssFeatures& features) const;

    /// The mean over the frames.
    double predict(const std::vector<DssFeatures>& frames) const;
};

/// A picture or a sequence, with the score to be learned.
struct DssExample {
    std::vector<DssFeatures> frames;
    double score = 0;
    std::string scene;
};

/// Throws InputError unless the scores differ.
DssModel train_dss(const std::vector<DssExample>& examples, DssLabels labels);

std::string encode_dss_model(const DssModel& model);

/// Throws InputError, which begins with `name`.
DssModel decode_dss_model(std::span<const unsigned char> bytes, const std::string& name);

const DssModel& built_in_dss_model();

}  // namespace depthlens
