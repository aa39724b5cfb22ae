#pragma once

#include <array>
#include <vector>

#include "core/data/frame.h"
#include "core/methods/stereo/matching_kernels.h"

namespace depthlens::stereo {

/// A rectified view that sees a point of the first view at x - position * disparity.
struct SideView {
    Texture picture;
    double position = 1;
    cv::Mat1b covered;  ///< 255 where the camera saw anything; empty if it did everywhere
};

/// Rectified views of one size. Disparity is estimated for the first.
struct Views {
    Texture first;
    std::vector<SideView> sides;  ///< one or two
    cv::Mat1b covered;            ///< as a side view's

    Views resized(cv::Size size) const;

    /// The pair of the first view and `side`, with their roles exchanged.
    Views seen_from(const SideView& side) const {
        return {side.picture, {{first, -side.position, covered}}, side.covered};
    }
};

/// The disparities that are tried: label k stands for k / per_pixel.
struct Labels {
    int max_disparity = 1;
    int per_pixel = 1;

    int count() const { return max_disparity * per_pixel + 1; }
};

struct Features {
    std::array<cv::Mat1b, PlaneCount> planes;
    int per_pixel = 1;  ///< samples along a row; sample i lies at x = i / per_pixel
};

/// The census is that of a 5x5 window of pixels, and the gradient is horizontal.
Features features_of(const Texture& picture, int per_pixel);

/// Neighbours are told apart by how much their colours differ: class i + 1 starts at contrast_limits[i].
inline constexpr std::array contrast_limits{6, 12, 24, 48};
inline constexpr int contrast_classes = contrast_limits.size() + 1;

/// The class of each pixel's link to its right and to its lower neighbour.
struct Contrast {
    cv::Mat1b right, down;
};

Contrast contrast_of(const Texture& picture);

/// The largest difference in any channel.
inline int colour_distance(const cv::Vec3b& a, const cv::Vec3b& b) {
    return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

}  // namespace depthlens::stereo
