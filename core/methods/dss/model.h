#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>

#include "core/methods/dss/features.h"

namespace depthlens {

enum class DssLabels { Computed, Opinions };

/// What the regressor is given.
enum class DssInputs {
    LogRatios,  ///< ours: 80 logarithms per pixel, mostly of ratios between scales and bands
    Features,   ///< the paper's 75, as they are; they grow with the picture
};

/// In the order of DssInputs.
inline constexpr std::array<std::string_view, 2> dss_input_names{"log-ratios", "features"};

/// An epsilon-SVR with a radial kernel.
struct DssModel {
    DssLabels labels = DssLabels::Computed;
    float gamma = 1, bias = 0;
    cv::Mat1f centre, gain;  ///< one row each; they standardise the inputs
    cv::Mat1f vectors;       ///< a row for each support vector
    cv::Mat1f weights;       ///< one column
    DssInputs inputs = DssInputs::LogRatios;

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
DssModel train_dss(const std::vector<DssExample>& examples, DssLabels labels, DssInputs kind = DssInputs::LogRatios);

std::string encode_dss_model(const DssModel& model);

/// Throws InputError, which begins with `name`.
DssModel decode_dss_model(std::span<const unsigned char> bytes, const std::string& name);

const DssModel& built_in_dss_model();

}  // namespace depthlens
