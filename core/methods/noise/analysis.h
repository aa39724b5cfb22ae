#pragma once

#include <opencv2/core.hpp>

#include <vector>

#include "core/base/context.h"
#include "core/base/options.h"

// The analysis of noise in section 3.3 of Stankiewicz's thesis.

namespace depthlens {

/// Of the test of independence.
enum class NoiseBins {
    Fitted,  ///< ours: two sigmas each way, and the outer bins take the rest
    Thesis,  ///< 17 by 17, for the whole levels from -8 to 8
};

struct NoiseOptions {
    int left = 0, top = 0;
    int width = 0, height = 0;  ///< 0 for all
    int length = 0;             ///< frames; 0 for all
    double still_limit = 2;     ///< in median sigmas; 0 keeps every pixel
    NoiseBins bins = NoiseBins::Fitted;
};

const OptionTable<NoiseOptions>& noise_option_table();

/// Densities of the noise's values, per grey level.
struct NoiseHistogram {
    std::vector<cv::Point2d> measured, gaussian, laplace;
};

/// Figures that the frames cannot give are NaN.
struct NoiseAnalysis {
    int frames = 0;
    cv::Mat1f sigmas;  ///< of each pixel's luma
    cv::Mat1b used;    ///< the pixels that all the rest describes
    double sigma = NAN;
    NoiseHistogram histogram;
    double gaussian_ratio = NAN, laplace_ratio = NAN;  ///< (51)

    std::vector<cv::Point2d> correlations;  ///< (39) for each frame with the one before it
    double correlation = NAN;               ///< their mean
    double independence_ratio = NAN;        ///< the mean of (48)

    std::vector<double> luma_shares;  ///< of each of the 256 levels, in the region
};

/// Gives a frame's luma, of the region's size, or an empty picture for a frame that is lost.
using LumaSource = std::function<cv::Mat1b(int index)>;

/// Reads each frame twice, and keeps no more than two. `region` is 255 where the noise is to be measured.
/// With under two frames there is nothing but their number.
NoiseAnalysis analyse_noise(const LumaSource& luma, int count, const cv::Mat1b& region, const NoiseOptions& options,
                            const Context& context = {});

}  // namespace depthlens
