#include "core/methods/coding/multiview/noise_layer.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace depthlens {
namespace {

using dlmv_1::energy_steps, dlmv_1::ratio_steps;
using Lags = std::array<double, noise_filter_order + 1>;

cv::Mat1f block_variances(const cv::Mat1f& noise) {
    cv::Mat1f variances(blocks_in(noise.size(), noise_block));
    for (int y = 0; y < variances.rows; ++y) {
        for (int x = 0; x < variances.cols; ++x) {
            const cv::Rect block =
                cv::Rect(x * noise_block, y * noise_block, noise_block, noise_block) & cv::Rect({}, noise.size());
            variances(y, x) = static_cast<float>(cv::norm(noise(block), cv::NORM_L2SQR) / block.area());
        }
    }
    return variances;
}

/// A map of another view's blocks, moved to the view that has this disparity. `change` leads from there to here.
cv::Mat1f moved_blocks(const cv::Mat1f& blocks, const cv::Mat1f& disparity, const ViewChange& change) {
    const BackwardWarp backward(change);
    cv::Mat1f moved = blocks.clone();
    for (int y = 0; y < blocks.rows; ++y) {
        for (int x = 0; x < blocks.cols; ++x) {
            const cv::Point centre(std::min(x * noise_block + noise_block / 2, disparity.cols - 1),
                                   std::min(y * noise_block + noise_block / 2, disparity.rows - 1));
            const cv::Point2f there = backward(centre, disparity(centre)) / noise_block;
            if (cv::Rect2f({}, cv::Size2f(blocks.size())).contains(there))
                moved(y, x) = blocks(cvFloor(there.y), cvFloor(there.x));
        }
    }
    return moved;
}

cv::Mat1f sigma_of_pixels(const cv::Mat1f& variances, cv::Size size) {
    cv::Mat1f sigma;
    cv::sqrt(variances, sigma);
    cv::resize(sigma, sigma, sigma.size() * noise_block);
    return sigma({{}, size});
}

void add_row_correlations(const cv::Mat1f& noise, Lags& sums) {
    for (int lag = 0; lag <= std::min(noise_filter_order, noise.cols - 1); ++lag)
        sums[lag] += noise.colRange(0, noise.cols - lag).dot(noise.colRange(lag, noise.cols));
}

/// Raises the order of a predictor, whose first entry is unused, by one.
void add_reflection(Lags& predictor, int order, double reflection) {
    const Lags before = predictor;
    for (int i = 1; i < order; ++i) predictor[i] = before[i] - reflection * before[order - i];
    predictor[order] = reflection;
}

/// Levinson and Durbin's recursion.
void fit_filter(const Lags& correlations, std::span<int8_t> ratios) {
    Lags predictor{};
    double error = correlations[0];
    for (int order = 1; order <= noise_filter_order && error > 0; ++order) {
        double rest = correlations[order];
        for (int i = 1; i < order; ++i) rest -= predictor[i] * correlations[order - i];
        const double reflection = std::clamp(rest / error, -0.96, 0.96);
        add_reflection(predictor, order, reflection);
        error *= 1 - reflection * reflection;
        ratios[order - 1] = cv::saturate_cast<int8_t>(ratio_steps * std::log((1 + reflection) / (1 - reflection)));
    }
}

void filter_rows(cv::Mat1f& noise, std::span<const int8_t> ratios) {
    Lags predictor{};
    for (int order = 1; order <= noise_filter_order; ++order)
        add_reflection(predictor, order, std::tanh(ratios[order - 1] / ratio_steps / 2));
    for (int y = 0; y < noise.rows; ++y) {
        float* row = noise[y];
        for (int x = 1; x < noise.cols; ++x) {
            for (int lag = 1; lag <= std::min(noise_filter_order, x); ++lag)
                row[x] += static_cast<float>(predictor[lag]) * row[x - lag];
        }
    }
}

}  // namespace

NoiseModel model_noise(const std::vector<cv::Mat1f>& noise, const CodecViews& views, const CodedRig& rig) {
    cv::Mat1f joint(blocks_in(noise[0].size(), noise_block), 0.F);
    Lags along_rows{}, along_columns{};
    for (int i = 0; i < std::ssize(views); ++i) {
        const cv::Mat1f variances = block_variances(noise[i]);
        joint +=
            moved_blocks(variances, views[0].disparity, rig.change_between(i, 0)) / static_cast<double>(views.size());
        const cv::Mat1f normalised = noise[i] / cv::max(sigma_of_pixels(variances, noise[i].size()), 0.1);
        add_row_correlations(normalised, along_rows);
        add_row_correlations(normalised.t(), along_columns);
    }
    NoiseModel model;
    cv::sqrt(joint, joint);
    cv::log(joint + 1, joint);
    joint.convertTo(model.energy, CV_8U, energy_steps / std::log(2));
    fit_filter(along_rows, std::span(model.envelope).first(noise_filter_order));
    fit_filter(along_columns, std::span(model.envelope).last(noise_filter_order));
    return model;
}

cv::Mat1f noise_like(const NoiseModel& model, const CodedRig& rig, int index, const cv::Mat1f& disparity,
                     uint64_t seed) {
    cv::Mat1f noise(disparity.cols, disparity.rows);
    cv::RNG(seed).fill(noise, cv::RNG::NORMAL, 0, 1);
    filter_rows(noise, std::span(model.envelope).last(noise_filter_order));
    noise = noise.t();
    filter_rows(noise, std::span(model.envelope).first(noise_filter_order));

    cv::Mat1f sigma;
    cv::exp(cv::Mat1f(model.energy) * (std::log(2) / energy_steps), sigma);
    sigma -= 1;
    const cv::Mat1f variances = moved_blocks(sigma.mul(sigma), disparity, rig.change_between(0, index));
    const double gain = cv::norm(noise) / std::sqrt(static_cast<double>(noise.total()));
    return noise.mul(sigma_of_pixels(variances, noise.size()), 1 / gain);
}

}  // namespace depthlens
