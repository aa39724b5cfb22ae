#pragma once

#include "core/base/options.h"
#include "core/data/distance.h"

namespace depthlens {

enum class CloudStyle { Points, Surface };

enum class CloudViews { First, Both };

struct CloudOptions {
    CloudStyle style = CloudStyle::Points;
    double edge_cut = 4;    ///< per cent of the distance; 0 cuts nothing
    double point_size = 2;  ///< screen points
    CloudViews views = CloudViews::First;
};

const OptionTable<CloudOptions>& cloud_option_table();

/// Points in the camera's frame: x right, y down, z forward.
struct PointCloud {
    std::vector<cv::Vec3f> points;
    std::vector<cv::Vec3b> colours;    ///< red, green, blue
    std::vector<cv::Point> pixels;     ///< where each point came from
    std::vector<cv::Vec3i> triangles;  ///< anticlockwise as the camera sees them

    /// Adds another cloud's points and triangles.
    void append(const PointCloud& other);
    void move_by(const cv::Matx34d& motion);
};

/// A point for every `stride`th pixel of `z` that is not NaN. The edge cut drops points that float between two
/// surfaces, and no triangle spans a step or a hole. Without `colours` the points are grey.
PointCloud make_cloud(const cv::Mat1f& z, const Camera& camera, const cv::Mat3b& colours, const CloudOptions& options,
                      int stride = 1);

}  // namespace depthlens
