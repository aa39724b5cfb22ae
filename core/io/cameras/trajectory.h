#pragma once

#include "core/base/files.h"
#include "core/data/camera.h"

namespace depthlens {

/// A camera's poses through time.
class Trajectory {
public:
    /// Reads TUM's lines of "time tx ty tz qx qy qz qw", which place the camera in the world. Throws InputError.
    explicit Trajectory(const Path& path);

    /// Camera from world, interpolated; nothing before the first pose, after the last, or in a gap of the tracking.
    std::optional<cv::Matx34d> at(double seconds) const;

    /// That of the pose which stands at this place in time order.
    std::optional<cv::Matx34d> of_frame(size_t index) const;

    size_t size() const { return poses_.size(); }

private:
    struct Pose {
        double seconds = 0;
        cv::Vec3d position;
        cv::Vec4d turn;  ///< w, x, y, z

        cv::Matx34d camera_from_world() const;
    };

    std::vector<Pose> poses_;
};

}  // namespace depthlens
