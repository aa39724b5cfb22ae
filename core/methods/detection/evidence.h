#pragma once

#include <array>
#include <optional>

#include "core/base/context.h"
#include "core/data/frame.h"
#include "core/methods/detection/neighbours.h"
#include "core/methods/detection/surface_statistics.h"

namespace depthlens {

/// The smallest difference in inverse depth that matters in a map: a share of its range, whatever its unit.
float tolerance_of(const cv::Mat1f& inverse_depth, const DepthMap& depth);

/// A model is run as the release that made it ran it.
enum class FeatureVersion : uint8_t {
    First,   ///< heights are inverse depth in a share of the map's range, and there are three proposals
    Second,  ///< heights follow what counts as wrong: pixels of disparity, or the logarithm of a distance
};

/// What the features are read from, prepared once for a texture and its depth.
struct Evidence {
    static constexpr int heights_per_tolerance = 8;
    static constexpr int step_height = 10;
    static constexpr int cell = 4;  ///< pixels on a side of one element of the coarse planes

    Evidence(const Texture& texture, const DepthMap& depth, FeatureVersion version = FeatureVersion::Second,
             const Context& context = {});

    cv::Size size() const { return valid.size(); }
    int offset_of(cv::Point pixel) const { return (pixel.y + margin) * height.cols + pixel.x + margin; }

    /// The coarse elements within about `radius` times `zoom`.
    cv::Size coarse_window(int radius) const;

    /// A coarse plane: the root of the mean of `plane` within about `radius` times `zoom`.
    cv::Mat1b mean_around(const cv::Mat1b& plane, int radius) const;

    /// Large pictures are judged in even rows only. This is the pixel above or below that speaks for one in an odd
    /// row: on its surface, and the more alike in colour.
    std::optional<cv::Point> twin_of(cv::Point pixel) const;
    bool skips_odd_rows() const { return zoom >= 1.5; }

    FeatureVersion version;
    double zoom = 1;                        ///< by which windows grow with the picture
    int margin = 0;                         ///< of the padded planes
    std::array<std::vector<Tap>, 4> rings;  ///< from the inside out
    std::array<std::vector<Tap>, 4> rays;   ///< left, right, up, down

    float wrong_height = 0;  ///< the difference in height from which a pixel is wrong
    bool is_metric = false;

    cv::Mat1b valid;
    cv::Mat1s height;                 ///< padded; inverse depth in eighths of the tolerance, with holes bridged
    std::array<cv::Mat1b, 3> colour;  ///< padded; luma and two chromas

    cv::Mat1b relief;    ///< the range of heights in 3x3 pixels
    cv::Mat1b contrast;  ///< the range of luma in 3x3 pixels
    cv::Mat1b on_step;   ///< the share of 5x5 pixels that are on a depth step

    // Coarse planes. A stray step is one without a texture edge.
    cv::Mat1b steps_near, steps_far, strays_near, strays_far, contrast_near, holes_near, relief_near;
    cv::Mat1b in_reach;  ///< not 0 where there is a step to judge by
    SurfaceStatistics statistics;
    cv::Mat1b overview,
        overview_near;  ///< the uncertainty of a copy of a quarter of the size, which sees four times as far
};

/// How much each pixel is doubted so far, and so how much its word counts for its neighbours.
struct Belief {
    Belief(const Evidence& evidence, const cv::Mat1b& uncertainty_so_far);

    cv::Mat1b uncertainty;
    cv::Mat1b uncertainty_near;  ///< coarse
    cv::Mat1b uncertainty_far;   ///< coarse; for each step over a wide area, so it tells a good map from a bad one
    cv::Mat1b trust;             ///< padded; 0 where missing and outside the picture
};

Neighbours neighbours_at(const Evidence& evidence, const Belief& belief, cv::Point start);

}  // namespace depthlens
