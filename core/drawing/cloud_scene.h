#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/data/distance.h"
#include "core/data/frame.h"
#include "core/drawing/cloud_raster.h"
#include "core/drawing/orbit.h"
#include "core/drawing/overlays.h"
#include "core/drawing/sketch.h"

namespace depthlens {

/// What a 3D pane shows.
struct CloudSubject {
    FramePtr frame;
    DepthPtr depth;
    DistanceLaw law;
    TexturePtr colours;
    bool lit = false;
    DepthPtr before;  ///< the points of another map that `depth` does not have, under the same law; may be null

    bool operator==(const CloudSubject&) const = default;
};

/// Two maps of one quantity as one cloud: grey where they agree, and each in its own colour where they do not.
CloudSubject before_and_after(const FramePtr& frame, const DepthMap& before, const DepthPtr& after,
                              const DistanceLaw& law);
std::vector<LegendEntry> legend_of_before_and_after(const std::string& before, const std::string& after);

struct CloudAids {
    bool shading = true;
    bool guides = true;  ///< the grid, the frustum, the axes and the scale

    bool operator==(const CloudAids&) const = default;
};

struct CloudRequest {
    Orbit orbit;
    cv::Size canvas;
    double line_scale = 1;
    double point_size = 2;  ///< before `line_scale`
    CloudAids aids;
    double most_points = INFINITY;  ///< the cloud is thinned evenly to about so many
};

struct DrawnCloud {
    cv::Mat3b picture;
    Sketch guides;
    std::string caveat;  ///< what had to be assumed; may be empty
    Orbit orbit;         ///< with the range and the shift that fitting gave
    Camera viewer;
    CloudPtr cloud;
    bool is_thinned = false;
};

/// A subject's clouds, made when they are first asked for. For one thread only.
class CloudScene {
public:
    CloudScene(CloudSubject subject, const CloudOptions& options);

    bool is_for(const CloudSubject& subject, const CloudOptions& options) const;

    DrawnCloud draw(const CloudRequest& request,
                    const std::function<CloudRaster(const CloudShot&)>& render = rasterise);

private:
    CloudPtr cloud(int stride);

    CloudSubject subject_;
    CloudOptions options_;
    cv::Mat1f z_;
    // These two are of the frame's input, so that every pane looks from the same place.
    double pivot_distance_ = 1;
    std::vector<cv::Vec3d> outline_;
    std::vector<std::pair<int, CloudPtr>> by_stride_;
};

}  // namespace depthlens
