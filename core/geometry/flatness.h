#pragma once

#include <opencv2/core.hpp>

#include <optional>

#include "core/data/camera.h"

namespace depthlens {

/// What the smooth slopes of a map say of its numbers. A plane is straight in inverse depth, and bends in depth by an
/// amount that depends only on how far away it is.
struct Slopes {
    /// From -1 to 1, and 0 without evidence: whether they are straight or bulge, as in inverse depth, or sag, as in
    /// depth.
    double sag = 0;
    /// What must be added to the numbers to make them proportional to distance, if the slopes agree on it.
    std::optional<double> shift;
    /// From -1 to 1: whether the picture's bottom has smaller or larger numbers than its top. It is usually nearer.
    double rise_downwards = 0;
};

/// `numbers` is NaN where missing.
Slopes slopes_of(const cv::Mat1f& numbers);

/// What to add to affine depth to make it proportional to a plausible distance.
double affine_shift(const cv::Mat1f& numbers);

/// How flat a map of distances is, if they count along the axis and if they count along the ray.
struct RayEvidence {
    double bend_along_axis = 0;  ///< the usual sag of a smooth stretch, as a share of its distance
    double bend_along_ray = 0;
    Camera camera;  ///< the one given, or for an assumed one, that which makes the ray's reading flattest

    bool favours_ray() const;
};

RayEvidence ray_evidence(const cv::Mat1f& distances, const Camera& camera);

/// Distances from the camera's centre as distances along its axis.
cv::Mat1f along_axis(const cv::Mat1f& along_ray, const Camera& camera);

}  // namespace depthlens
