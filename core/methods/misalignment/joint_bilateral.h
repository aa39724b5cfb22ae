#pragma once

#include "core/base/context.h"
#include "core/data/frame.h"

namespace depthlens {

/// What is made of the weighted neighbours.
enum class Average {
    Mean,     ///< eq. 14 as published; invents depths between two surfaces of one colour
    Median,   ///< the weighted median
    Surface,  ///< eq. 14 over the neighbours that lie on the weighted median's surface
};

/// How far a filling gets.
enum class Spread {
    Once,     ///< eq. 14 as published: from the trusted pixels of the window, and no further
    Inwards,  ///< from the rim, reusing what has been filled, until no hole is left
};

struct BilateralKernel {
    int radius = 7;            ///< pixels
    double space_sigma = 4;    ///< of f_SP, pixels
    double colour_sigma = 12;  ///< of f_I, grey levels
    Average average = Average::Surface;
    Spread spread = Spread::Inwards;
};

/// Eq. 14 of Xiang, Yu and Chen (2016): gives a depth to each pixel that is missing or, if the mask is not empty,
/// `distrusted`. All other pixels keep their stored number.
/// A single pass with a mask leaves the holes alone. A map with nothing to fill from comes back as it is.
DepthMap fill_bilaterally(const Texture& texture, const DepthMap& depth, const cv::Mat1b& distrusted,
                          const BilateralKernel& kernel, const Context& context = {});

}  // namespace depthlens
