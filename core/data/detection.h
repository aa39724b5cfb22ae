#pragma once

#include "core/data/layer.h"

namespace depthlens {

/// The shares of a picture, and of its boundary region, that are bad. They run
/// from 0 to 1, and lower is better.
struct BadPointRate {
    int bad_pixels = 0;
    double all = 0;
    double boundary = 0;
};

/// What a method consulted besides the colour image.
struct EvidenceUsed {
    bool second_view = false;
    int frames = 0;      ///< besides its own
    bool poses = false;  ///< helped optical flow to place those
    bool sensor_confidence = false;

    /// As the JSON has it, such as "colour, second-view, frames".
    std::string keys() const;

    /// For the user, such as "Evidence: the colour image and 8 neighbouring frames, by optical flow."
    std::string sentence() const;
};

/// What a detector makes of one depth map.
struct Detection {
    cv::Mat1b bad;  ///< 255 for a bad pixel; a missing pixel is never bad
    BadPointRate rate;
    MapPtr confidence;  ///< that a pixel is wrong, from 0 to 1; null if the detector has none
};

}  // namespace depthlens
