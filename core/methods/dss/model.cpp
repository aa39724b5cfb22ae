#include "core/methods/dss/model.h"

#include <opencv2/ml.hpp>

#include <cmath>
#include <numeric>

#include "core/base/error.h"

namespace depthlens {
namespace {

// For standardised inputs and scores. A change to the inputs needs a new version of the model file.
constexpr double tube = 0.1;
constexpr double total_cost = 3000;  // shared among the examples, so that a small table is not over-smoothed
constexpr float kernel_gamma = 0.005F;
constexpr float direction_weight = 0.15F;  // how edges lie says more about the scene than about its faults
constexpr double least_feature = 1e-4;     // per pixel; keeps the logarithm of a flat map finite

/// Logarithms of the features per pixel. Each scale but the last is taken relative to the next,
/// and each orientation relative to its scale's mean, which takes out most of the scene's own contrast.
std::vector<double> log_ratios_of(const DssFeatures& features) {
    const auto level = [&](double sum, int scale) {
        return std::log(std::ldexp(sum, 2 * scale) / features.area + least_feature);
    };
    const auto total = [&](int scale) {
        const auto& bins = features.orientation[scale];
        return level(std::accumulate(bins.begin(), bins.end(), 0.0) / DssFeatures::orientations, scale);
    };
    std::vector<double> inputs;
    for (int s = 0; s < DssFeatures::scales; ++s) {
        const auto& energy = features.energy;
        const bool last = s + 1 == DssFeatures::scales;
        inputs.push_back(total(s) - (last ? 0 : total(s + 1)));
        inputs.push_back(level(energy[s][0], s) - (last ? 0 : level(energy[s + 1][0], s + 1)));
        for (const int band : {1, 2}) inputs.push_back(level(energy[s][band], s) - level(energy[s][band - 1], s));
    }
    for (int s = 0; s < DssFeatures::scales; ++s) {
        for (const double sum : features.orientation[s]) inputs.push_back(level(sum, s) - total(s));
    }
    return inputs;
}

cv::Mat1f inputs_of(const DssFeatures& features, DssInputs kind) {
    const std::vector<double> inputs = kind == DssInputs::Features ? features.values() : log_ratios_of(features);
    return cv::Mat1f(cv::Mat(inputs).reshape(1, 1));
}

}  // namespace

double DssModel::predict(const DssFeatures& features) const {
    const cv::Mat1f point = cv::Mat1f(inputs_of(features, inputs) - centre).mul(gain);
    double score = bias;
    for (int i = 0; i < vectors.rows; ++i)
        score += weights(i) * std::exp(-gamma * cv::normL2Sqr<float, double>(point[0], vectors[i], point.cols));
    return score;
}

double DssModel::predict(const std::vector<DssFeatures>& frames) const {
    double sum = 0;
    for (const DssFeatures& frame : frames) sum += predict(frame);
    return sum / static_cast<double>(frames.size());
}

DssModel train_dss(const std::vector<DssExample>& examples, DssLabels labels, DssInputs kind) {
    cv::Mat1f inputs;
    std::vector<double> scores;
    for (const DssExample& example : examples) {
        for (const DssFeatures& frame : example.frames) {
            inputs.push_back(inputs_of(frame, kind));
            scores.push_back(example.score);
        }
    }
    if (std::ranges::adjacent_find(scores, std::not_equal_to()) == scores.end())
        throw InputError("DSS needs at least two different scores to learn from");

    // The paper gives no constants, so its form has the usual gamma, and weighs all features alike.
    const bool is_ours = kind == DssInputs::LogRatios;
    DssModel model{.labels = labels,
                   .gamma = is_ours ? kernel_gamma : 1.F / DssFeatures::count,
                   .centre = cv::Mat1f(1, inputs.cols),
                   .gain = cv::Mat1f(1, inputs.cols),
                   .inputs = kind};
    cv::Scalar mean, deviation;
    for (int i = 0; i < inputs.cols; ++i) {
        cv::Mat1f column = inputs.col(i);
        cv::meanStdDev(column, mean, deviation);
        const bool is_direction = is_ours && i >= inputs.cols - DssFeatures::scales * DssFeatures::orientations;
        model.centre(i) = static_cast<float>(mean[0]);
        model.gain(i) = (is_direction ? direction_weight : 1) / static_cast<float>(std::max(deviation[0], 0.01));
        for (float& value : column) value = (value - model.centre(i)) * model.gain(i);
    }
    cv::meanStdDev(scores, mean, deviation);
    cv::Mat1f targets;
    cv::Mat(scores).convertTo(targets, CV_32F, 1 / deviation[0], -mean[0] / deviation[0]);

    const cv::Ptr<cv::ml::SVM> svr = cv::ml::SVM::create();
    svr->setType(cv::ml::SVM::EPS_SVR);
    svr->setKernel(cv::ml::SVM::RBF);
    svr->setGamma(model.gamma);
    svr->setC(std::clamp(total_cost / inputs.rows, 2.0, 30.0));
    svr->setP(tube);
    svr->setTermCriteria({cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 100000, 1e-3});
    svr->train(inputs, cv::ml::ROW_SAMPLE, targets);

    cv::Mat alphas, indices;
    model.bias = static_cast<float>(mean[0] - deviation[0] * svr->getDecisionFunction(0, alphas, indices));
    alphas.reshape(1, static_cast<int>(alphas.total())).convertTo(model.weights, CV_32F, deviation[0]);
    const cv::Mat1f vectors = svr->getSupportVectors();
    for (int i = 0; i < model.weights.rows; ++i) model.vectors.push_back(vectors.row(indices.at<int>(i)));
    return model;
}

}  // namespace depthlens
