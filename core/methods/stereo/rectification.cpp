#include "core/methods/stereo/rectification.h"

#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/base/parallel.h"

namespace depthlens::stereo {
namespace {

/// The second camera in the first one's frame.
struct Pose {
    cv::Matx33d first_from_second;
    cv::Vec3d centre;
};

Pose pose_of(const Camera& first, const Camera& second) {
    const cv::Matx34d to_world = second.world_from_camera();
    return {first.camera_from_world.get_minor<3, 3>(0, 0) * to_world.get_minor<3, 3>(0, 0),
            transform(first.camera_from_world, transform(to_world, {}))};
}

cv::Matx33d intrinsics_of(const Camera& camera) {
    return {camera.fx, 0, camera.cx, 0, camera.fy, camera.cy, 0, 0, 1};
}

/// OpenCV takes only certain numbers of coefficients.
std::vector<double> distortion_of(const Camera& camera) {
    std::vector<double> all = camera.distortion;
    all.resize(14);
    return all;
}

/// x along the baseline, and z as near as it can be to where both cameras look.
cv::Matx33d rectifying_rotation(const Pose& pose) {
    if (!(cv::norm(pose.centre) > 1e-9))
        throw InputError("the two cameras stand in one place; check the calibration, or give --other-position");
    const cv::Vec3d ahead(0, 0, 1), x = cv::normalize(pose.centre);
    const cv::Vec3d y = cv::normalize((ahead + pose.first_from_second * ahead).cross(x)), z = x.cross(y);
    if (!(z[2] > 0.5))
        throw InputError("the cameras do not stand side by side and look the same way, so they cannot be rectified");
    return {x[0], x[1], x[2], y[0], y[1], y[2], z[0], z[1], z[2]};
}

/// (x, y) of the ray (x, y, 1) through each pixel.
cv::Mat2f rays_of(const Camera& camera, cv::Size size, const Context& context) {
    cv::Mat2f rays(size);
    parallel_blocks(size.height, 16, context, [&](int begin, int end) {
        std::vector<cv::Vec2f> pixels, undistorted;
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < size.width; ++x) pixels.emplace_back(x, y);
        }
        cv::undistortPoints(pixels, undistorted, intrinsics_of(camera), distortion_of(camera), cv::noArray(),
                            cv::noArray(), {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 40, 0.01});
        std::copy(undistorted.begin(), undistorted.end(), rays[begin]);
    });
    return rays;
}

}  // namespace

std::optional<double> rectified_position(const Camera& first, const Camera& second) {
    if (first.projection != Projection::Perspective || second.projection != Projection::Perspective)
        throw InputError("stereo matching needs perspective cameras");
    const Pose pose = pose_of(first, second);
    constexpr double pixels = 0.1;
    const bool parallel = cv::norm(pose.first_from_second - cv::Matx33d::eye(), cv::NORM_INF) * first.fx < pixels;
    const bool level = std::hypot(pose.centre[1], pose.centre[2]) < 1e-3 * std::abs(pose.centre[0]);
    const bool alike = cv::norm(cv::Vec3d(first.fx - second.fx, first.fy - second.fy, first.cy - second.cy)) < pixels;
    if (!parallel || !level || !alike || first.is_distorted() || second.is_distorted()) return std::nullopt;
    return pose.centre[0] > 0 ? 1 : -1;
}

Rectification::Rectification(const Camera& first, const Camera& second, cv::Size size, const Context& context)
    : targets_(rays_of(first, size, context)), gains_(size) {
    const Pose pose = pose_of(first, second);
    const cv::Matx33d rotation = rectifying_rotation(pose);
    constexpr double widest = 3;  // tangent of the angle off the axis; beyond it a plane stretches without bound
    cv::Vec2d low(widest, widest), high = -low;
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const cv::Vec3d ray = rotation * cv::Vec3d(targets_(y, x)[0], targets_(y, x)[1], 1);
            const double forward = std::max(ray[2], 1e-3);
            gains_(y, x) = static_cast<float>(1 / forward);
            for (int axis = 0; axis < 2; ++axis) {
                const double tangent = std::clamp(ray[axis] / forward, -widest, widest);
                targets_(y, x)[axis] = static_cast<float>(tangent);
                low[axis] = std::min(low[axis], tangent);
                high[axis] = std::max(high[axis], tangent);
            }
        }
    }
    // The first camera's resolution, unless that would more than double the number of pixels.
    const cv::Vec2d span = high - low;
    const double focal = std::min(first.fx, std::sqrt(2.0 * size.area() / std::max(span[0] * span[1], 1e-12)));
    const cv::Matx33d intrinsics(focal, 0, -focal * low[0], 0, focal, -focal * low[1], 0, 0, 1);
    const cv::Size canvas(cvCeil(focal * span[0]) + 1, cvCeil(focal * span[1]) + 1);
    cv::transform(targets_, targets_, intrinsics.get_minor<2, 3>(0, 0));
    gains_ *= focal * cv::norm(pose.centre);
    cv::initUndistortRectifyMap(intrinsics_of(first), distortion_of(first), rotation, intrinsics, canvas, CV_32FC2,
                                sources_[0], cv::noArray());
    cv::initUndistortRectifyMap(intrinsics_of(second), distortion_of(second), rotation * pose.first_from_second,
                                intrinsics, canvas, CV_32FC2, sources_[1], cv::noArray());
}

Texture Rectification::rectified(const Texture& picture, int view) const {
    Texture result;
    cv::remap(picture, result, sources_[view], cv::noArray(), cv::INTER_CUBIC, cv::BORDER_REPLICATE);
    return result;
}

cv::Mat1b Rectification::covered(int view) const {
    cv::Mat1b inside;
    cv::inRange(sources_[view], cv::Scalar(-0.5, -0.5), cv::Scalar(targets_.cols - 0.5, targets_.rows - 0.5), inside);
    return inside;
}

cv::Mat1f Rectification::unrectified(const cv::Mat1f& map) const {
    cv::Mat1f result;  // interpolation would make up depths between two surfaces
    cv::remap(map, result, targets_, cv::noArray(), cv::INTER_NEAREST, cv::BORDER_REPLICATE);
    return result;
}

cv::Point Rectification::rectified_pixel(cv::Point original) const {
    return {std::clamp(cvRound(targets_(original)[0]), 0, sources_[0].cols - 1),
            std::clamp(cvRound(targets_(original)[1]), 0, sources_[0].rows - 1)};
}

cv::Mat1f Rectification::depth_from(const cv::Mat1f& disparity) const {
    constexpr double least = 0.25;  // no disparity would be infinitely far
    return cv::Mat1f(gains_ / cv::max(unrectified(disparity), least));
}

cv::Mat1f Rectification::disparity_from(const cv::Mat1f& depth) const {
    cv::Mat1f result;
    cv::remap(cv::Mat1f(gains_ / depth), result, sources_[0], cv::noArray(), cv::INTER_NEAREST, cv::BORDER_CONSTANT,
              NAN);
    return result;
}

}  // namespace depthlens::stereo
