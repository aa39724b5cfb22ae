#pragma once

#include "core/data/method.h"
#include "core/methods/noise/denoising.h"
#include "core/methods/stereo/estimation.h"
#include "core/methods/stereo/rectification.h"

namespace depthlens {

/// A frame's views, made ready for matching along rows, and the way back from there to the frame.
struct StereoInput {
    stereo::Views views;
    int max_disparity = 1;
    std::shared_ptr<const stereo::Rectification> rectification;  ///< null if the views came rectified
    std::vector<std::string> remarks;

    /// Denoises, rectifies and checks the views, and finds the range if `max_disparity` is 0. Throws InputError.
    static StereoInput prepare(const MethodInput& input, int max_disparity, Denoiser denoiser, const Context& context);

    /// The frame's truth as disparities of `views`, with NaN where it has none. Throws InputError.
    cv::Mat1f true_disparity(const Frame& frame) const;

    /// The depth, with the stages, figures and remarks that all stereo methods share.
    MethodResult result_for(const stereo::Estimate& estimate) const;
};

}  // namespace depthlens
