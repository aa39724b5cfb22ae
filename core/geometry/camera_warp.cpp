#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include <mutex>

#include "core/base/parallel.h"
#include "core/geometry/warp.h"

namespace depthlens {
namespace {

constexpr float least_disparity = 1e-4F;

cv::Matx33d rotation_of(const cv::Matx34d& motion) {
    return motion.get_minor<3, 3>(0, 0);
}

double distance_of(const cv::Vec3d& point, const Camera& camera) {
    return camera.projection == Projection::Perspective ? point[2] : cv::norm(point);
}

cv::Matx33d intrinsics_of(const Camera& camera) {
    return {camera.fx, camera.skew, camera.cx, 0, camera.fy, camera.cy, 0, 0, 1};
}

/// A source pixel in the new view: a square that is a little too large, so that no cracks open.
struct Splat {
    cv::Point2f centre;
    float reach = 0;
    float disparity = 0;
};

void draw(const Splat& splat, cv::Mat1f& nearest) {
    const cv::Point2f low = splat.centre - cv::Point2f(splat.reach, splat.reach);
    const cv::Point2f high = splat.centre + cv::Point2f(splat.reach, splat.reach);
    if (!(high.x >= 0 && high.y >= 0 && low.x < static_cast<float>(nearest.cols) &&
          low.y < static_cast<float>(nearest.rows)))
        return;
    const int left = std::max(0, cvCeil(low.x)), right = std::min(nearest.cols - 1, cvFloor(high.x));
    const int top = std::max(0, cvCeil(low.y)), bottom = std::min(nearest.rows - 1, cvFloor(high.y));
    for (int y = top; y <= bottom; ++y) {
        for (int x = left; x <= right; ++x) nearest(y, x) = std::max(nearest(y, x), splat.disparity);
    }
}

/// The z-buffer of the new view; 0 where nothing lands.
cv::Mat1f project_disparity(const cv::Mat1f& disparity, const CameraPair& pair, const Context& context) {
    const Reprojection forward(pair.from, pair.to, pair.focal_baseline);
    const auto focal_ratio = static_cast<float>(std::abs(pair.to.fx / pair.from.fx));
    cv::Mat1f nearest = cv::Mat1f::zeros(disparity.size());
    std::mutex drawing;
    parallel_blocks(disparity.rows, 16, context, [&](int begin, int end) {
        std::vector<Splat> splats;
        splats.reserve(static_cast<size_t>(end - begin) * disparity.cols);
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < disparity.cols; ++x) {
                const float before = std::max(disparity(y, x), least_disparity);
                const cv::Point3f after = forward(cv::Point(x, y), before);
                if (after.z > 0)
                    splats.push_back(
                        {{after.x, after.y}, 0.7F * std::min(focal_ratio * after.z / before, 8.F), after.z});
            }
        }
        const std::lock_guard lock(drawing);  // a maximum does not depend on the order
        for (const Splat& splat : splats) draw(splat, nearest);
    });
    return nearest;
}

}  // namespace

Reprojection::Reprojection(const Camera& from, const Camera& to, double focal_baseline)
    : from_(from), to_(to), focal_baseline_(focal_baseline), motion_(motion_between(from, to)) {
    if (from.projection != Projection::Perspective || to.projection != Projection::Perspective) return;
    if (from.is_distorted() || to.is_distorted()) return;
    projective_ = rigid_motion(intrinsics_of(to) * rotation_of(motion_) * intrinsics_of(from).inv(),
                               intrinsics_of(to) * transform(motion_, {}) / focal_baseline);
}

cv::Point3f Reprojection::operator()(cv::Point2f pixel, float disparity) const {
    if (!projective_) return through_space(pixel, disparity);
    const auto row = [&, &m = *projective_](int i) {
        return m(i, 0) * pixel.x + m(i, 1) * pixel.y + m(i, 2) + m(i, 3) * disparity;
    };
    const float scale = 1 / row(2);
    return {row(0) * scale, row(1) * scale, disparity * scale};
}

cv::Point3f Reprojection::through_space(cv::Point2f pixel, float disparity) const {
    const cv::Vec3d point = transform(motion_, from_.back_project(pixel, focal_baseline_ / disparity));
    const cv::Point2d place = to_.project(point);
    return cv::Point3d(place.x, place.y, focal_baseline_ / distance_of(point, to_));
}

BackwardWarp::BackwardWarp(const ViewChange& change)
    : baselines_(static_cast<float>(change.baselines)), offset_(static_cast<float>(change.offset)) {
    if (change.cameras)
        between_cameras_.emplace(change.cameras->to, change.cameras->from, change.cameras->focal_baseline);
}

cv::Point2f BackwardWarp::operator()(cv::Point2f pixel, float disparity) const {
    if (!between_cameras_) return {pixel.x - offset_ + baselines_ * disparity, pixel.y};
    const cv::Point3f place = (*between_cameras_)(pixel, std::max(disparity, least_disparity));
    return place.z > 0 ? cv::Point2f(place.x, place.y) : cv::Point2f(NAN, NAN);
}

DisparityView warp_between_cameras(const DisparityView& source, const ViewChange& change, const Context& context) {
    const cv::Size size = source.picture.size();
    DisparityView view{Texture(size), project_disparity(source.disparity, change.cameras.value(), context.part(0, 0.5)),
                       cv::Mat1b::zeros(size)};
    const BackwardWarp backward(change);
    const cv::Rect2f reach(-1, -1, static_cast<float>(size.width + 1), static_cast<float>(size.height + 1));
    parallel_blocks(size.height, 16, context.part(0.5, 1), [&](int begin, int end) {
        cv::Mat2f places = cv::Mat2f::zeros(end - begin, size.width);
        cv::Mat1b holes = cv::Mat1b::zeros(places.size());
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < size.width; ++x) {
                const cv::Point2f place = backward(cv::Point(x, y), view.disparity(y, x));
                if (view.disparity(y, x) > 0 && reach.contains(place)) {
                    places(y - begin, x) = place;
                    view.guessed(y, x) = source.guessed(std::clamp(cvRound(place.y), 0, size.height - 1),
                                                        std::clamp(cvRound(place.x), 0, size.width - 1));
                } else {
                    view.disparity(y, x) = NAN;
                    holes(y - begin, x) = 255;
                }
            }
        }
        Texture band = view.picture.rowRange(begin, end);
        cv::remap(source.picture, band, places, cv::noArray(), cv::INTER_CUBIC, cv::BORDER_REPLICATE);
        band.setTo(0, holes);
    });
    return view;
}

Camera camera_between(const Camera& a, const Camera& b, double t) {
    if (t == 1) return b;
    const cv::Matx33d start = rotation_of(a.camera_from_world);
    cv::Vec3d turn;
    cv::Rodrigues(rotation_of(b.camera_from_world) * start.t(), turn);
    cv::Matx33d part;
    cv::Rodrigues(turn * t, part);
    const cv::Vec3d centre = transform(a.world_from_camera(), {}) * (1 - t) + transform(b.world_from_camera(), {}) * t;
    Camera camera = a;
    camera.camera_from_world = rigid_motion(part * start, -(part * start * centre));
    if (a.projection != b.projection) return camera;
    for (double Camera::*member : {&Camera::cx, &Camera::cy, &Camera::skew})
        camera.*member = std::lerp(a.*member, b.*member, t);
    camera.distortion.resize(std::max(a.distortion.size(), b.distortion.size()));
    for (size_t i = 0; i < camera.distortion.size(); ++i)
        camera.distortion[i] =
            std::lerp(camera.distortion[i], i < b.distortion.size() ? b.distortion[i] : 0, std::clamp(t, 0.0, 1.0));
    // A focal length that was carried on past the cameras could reach 0.
    for (double Camera::*member : {&Camera::fx, &Camera::fy})
        camera.*member = std::lerp(a.*member, b.*member, std::clamp(t, 0.0, 1.0));
    return camera;
}

}  // namespace depthlens
