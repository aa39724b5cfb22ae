#pragma once

#include "core/geometry/point_cloud.h"

namespace depthlens::ui {

/// What a 3D pane shows.
struct CloudSubject {
    FramePtr frame;
    DepthPtr depth;
    std::shared_ptr<const Texture> colours;
    bool lit = false;

    bool operator==(const CloudSubject&) const = default;
};

/// A subject's clouds, made when they are first asked for. For one thread only.
class CloudScene {
public:
    CloudScene(CloudSubject subject, const CloudOptions& options);

    bool is_for(const CloudSubject& subject, const CloudOptions& options) const;

    /// Thinned evenly to at most about `most_points`; `stride` gets the step between the pixels that are used.
    std::shared_ptr<const PointCloud> cloud(double most_points, int& stride);

    /// The middle distance of the frame's input, which is the same in every pane.
    double pivot_distance() const { return pivot_distance_; }
    const DistanceLaw& law() const { return law_; }

private:
    CloudSubject subject_;
    CloudOptions options_;
    cv::Mat1f z_;
    double pivot_distance_ = 1;
    DistanceLaw law_;
    std::vector<std::pair<int, std::shared_ptr<const PointCloud>>> by_stride_;
};

}  // namespace depthlens::ui
