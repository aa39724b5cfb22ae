#pragma once

#include <memory>

#include "core/geometry/point_cloud.h"

namespace depthlens {

using CloudPtr = std::shared_ptr<const PointCloud>;

/// What a renderer is asked to draw.
struct CloudShot {
    CloudPtr cloud;
    Camera viewer;
    double point_size = 2;  ///< pixels
    double pivot_distance = 1;
    bool lit = false;  ///< shades a surface by its slope

    /// Nothing nearer to the viewer is drawn.
    double nearest() const { return pivot_distance / 100; }
};

struct CloudRaster {
    cv::Mat3b colours;
    cv::Mat1f inverse_depth;  ///< from the viewer; 0 where there is no cloud
};

/// Draws without OpenGL, and so at any size and on any machine.
CloudRaster rasterise(const CloudShot& shot);

/// Lays the cloud on a background. With a `shading_reach`, it darkens each pixel by how far its neighbours at so many
/// pixels stand out towards the viewer (eye-dome lighting), which gives plain points a shape.
void lay_cloud_on(cv::Mat3b& background, const CloudRaster& raster, double focal, int shading_reach);

}  // namespace depthlens
