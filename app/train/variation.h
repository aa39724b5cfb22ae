#pragma once

#include "app/train/example.h"

namespace depthlens::train {

// Changes that leave an example as right or wrong as it was.

inline bool one_in(int count, cv::RNG& random) {
    return random.uniform(0, count) == 0;
}

/// Even on a logarithmic scale.
double log_uniform(double low, double high, cv::RNG& random);

Example mirrored(const Example& example);

/// A true disparity map at another size.
Example resized(const Example& exact, double factor);

/// A part of at most about 130,000 pixels, at times upside down.
Example cropped(const Example& example, cv::RNG& random);

/// How a camera spoils its pictures: they may be dark, grey, blurred or noisy.
struct Photography {
    explicit Photography(cv::RNG& random);
    Texture applied_to(const Texture& picture, cv::RNG& random) const;

    double gain, blur, noise;
    bool is_grey, swaps_channels;
};

/// With the same Photography in both views.
Example photographed(const Example& example, cv::RNG& random);

/// The second view is a little noisier, and not quite on the first one's rows.
Example with_imperfect_rig(const Example& exact, cv::RNG& random);

/// A true disparity map as another baseline would give it, with a second view made to match.
Example with_other_baseline(const Example& exact, cv::RNG& random);

/// A disparity map as metres; the nearest things are one or two away.
Example in_metres(const Example& example, cv::RNG& random);

/// A disparity map as 8-bit levels or as relative depth.
Example without_unit(const Example& example, cv::RNG& random);

}  // namespace depthlens::train
