#pragma once

#include <filesystem>
#include <span>

#include "core/methods/stereo/views.h"

namespace depthlens::stereo {

using Histogram = std::vector<double>;

/// How often a difference occurs between corresponding pixels, and between unrelated ones.
struct Evidence {
    Histogram matched, unrelated;

    explicit Evidence(int bins) : matched(bins), unrelated(bins) {}
};

/// The probability model, as counts. Disparities and steps are counted in labels.
struct Model {
    static constexpr int longest_step = 32;  ///< pixels; the last bin of `steps` takes all longer ones

    int per_pixel = 1;
    Histogram luminances = Histogram(size_t{256} * 256);  ///< at 256 * first view's + side view's
    Histogram disparities;
    std::array<Histogram, contrast_classes> steps;  ///< |d_p - d_q| of neighbours
    Evidence census{census_bins}, colour{colour_bins}, gradient{gradient_bins};
};

/// Counts over the pixels whose `disparity` is a number. Pairs count where a side view sees them, if they are
/// `trusted`.
Model measure_model(const Views& views, const cv::Mat1f& disparity, Labels labels, const cv::Mat1b& trusted = {});

std::string text_of(const Model& model);

/// Throws InputError, naming `path`.
Model decode_model(std::span<const unsigned char> bytes, const std::filesystem::path& path);

}  // namespace depthlens::stereo
