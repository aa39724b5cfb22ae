#pragma once

#include <vector>

#include "core/data/frame.h"
#include "core/data/tolerance.h"

namespace depthlens {

/// A measurement, and the plane through it that most of its neighbours lie on.
struct DepthSample {
    cv::Point2f place;  ///< in the picture
    float inverse_depth = 0;
    cv::Vec3f colour;
    float trust = 0;  ///< 0 for no sample; low for one that lies between two surfaces
    cv::Point2f slope;

    float at(cv::Point2f pixel) const { return inverse_depth + slope.dot(pixel - place); }
};

/// Cells that cover a picture, with at most one sample each.
struct SampleGrid {
    cv::Size size;
    cv::Size2f cell;  ///< in the picture's pixels
    Tolerance tolerance;
    std::vector<DepthSample> samples;

    /// 0..1: how far a sample is the mean over its cell, as a coarse sensor's is, and not the depth of one point.
    float averaging = 0;

    /// Null outside the grid and in an empty cell.
    const DepthSample* find(cv::Point index) const {
        if (!cv::Rect({}, size).contains(index)) return nullptr;
        const DepthSample& sample = samples[index.y * size.width + index.x];
        return sample.trust > 0 ? &sample : nullptr;
    }
};

/// A cell for each pixel of `small`, which is stretched over the picture.
SampleGrid samples_of_small(const Texture& texture, const DepthMap& small);

/// Cells of `spacing` pixels, each with the measured pixel nearest to its middle.
SampleGrid samples_of_sparse(const Texture& texture, const DepthMap& sparse, float spacing);

}  // namespace depthlens
