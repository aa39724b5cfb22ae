#pragma once

#include "core/methods/detection/detector.h"

namespace depthlens {

struct AutoOptions {
    double strength = 0.5;  ///< 0..1; 0 changes no measured pixel
    bool fill_holes = true;
};

const OptionTable<AutoOptions>& auto_option_table();

/// The pixels that are doubted enough to be offered another depth.
Pass repair_pass(const Evidence& evidence, const cv::Mat1b& uncertainty);

struct Correction {
    DepthMap depth;
    cv::Mat1b uncertainty;  ///< about the input, as find_uncertainty gives it
    cv::Mat1b changed;      ///< 255 where a pixel was replaced or filled; the others keep their stored number
};

/// Gives a doubted pixel a neighbour's depth where the model expects that to mend it, then fills the holes.
Correction correct_depth(const Texture& texture, const DepthMap& depth, const AutoOptions& options = {},
                         const VerifiedModel& model = built_in_verified_model(), const Context& context = {});

}  // namespace depthlens
