#pragma once

#include "app/train/examples.h"

// Each takes a true disparity map, and draws the severity of its damage from `random`.

namespace depthlens::train {

/// Estimated by a block or a semi-global matcher.
Example matched(const Example& exact, const Texture& right, int max_disparity, cv::RNG& random);

/// Measured by the model of a structured-light sensor: in millimetres, with holes.
Example sensed(const Example& exact, cv::RNG& random);

Example compressed(const Example& exact, cv::RNG& random);

/// Enlarged from a lower resolution, or blurred.
Example resampled(const Example& exact, cv::RNG& random);

/// Shifted against the colour, or with near things grown or shrunk.
Example displaced(const Example& exact, cv::RNG& random);

/// With noise, and patches of wrong depth.
Example speckled(const Example& exact, cv::RNG& random);

/// Still true, but with only one to three dozen levels; to be one level off is not wrong.
Example terraced(const Example& exact, cv::RNG& random);

/// Still true, at a smaller size.
Example shrunk(const Example& exact, double factor);

}  // namespace depthlens::train
