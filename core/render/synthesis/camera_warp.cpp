#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include <mutex>

#include "core/model/parallel.h"
#include "core/render/synthesis/warp.h"

namespace depthlens {
namespace {

constexpr float least_disparity = 1e-4F;

cv::Matx33d rotation_of(const cv::Matx34d& motion) {
    return motion.get_minor<3, 3>(0, 0);
}

cv::Matx34d motion_between(const Camera& from, const Camera& to) {
    const cv::Matx34d to_world = from.world_from_camera();
    return rigid_motion(rotation_of(to.camera_from_world) * rotation_of(to_world),
                        transform(to.camera_from_world, transform(to_world, {})));
}

double distance_of(const cv::Vec3d& point, const Camera& camera) {
    return camera.projection == Projection::Perspective ? point[2] : cv::norm(point);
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
    for (int y = std::max(0, cvCeil(low.y)); y <= std::min(nearest.rows - 1, cvFloor(high.y)); ++y) {
        for (int x = left; x <= right; ++x) nearest(y, x) = std::max(nearest(y, x), splat.disparity);
    }
}

/// The z-buffer of the new view; 0 where nothing lands.
cv::Mat1f project_disparity(const cv::Mat1f& disparity, const CameraPair& pair, const Context& context) {
    const cv::Matx34d motion = motion_between(pair.from, pair.to);
    cv::Mat1f nearest = cv::Mat1f::zeros(disparity.size());
    std::mutex drawing;
    parallel_blocks(disparity.rows, 16, context, [&](int begin, int end) {
        std::vector<Splat> splats;
        splats.reserve(static_cast<size_t>(end - begin) * disparity.cols);
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < disparity.cols; ++x) {
                const double before = pair.focal_baseline / std::max(disparity(y, x), least_disparity);
                const cv::Vec3d point = transform(motion, pair.from.back_project(cv::Point2d(x, y), before));
                const double after = distance_of(point, pair.to);
                if (after <= 0) continue;
                const double zoom = std::abs(pair.to.fx * before / (pair.from.fx * after));
                splats.push_back({pair.to.project(point), static_cast<float>(0.7 * std::min(zoom, 8.0)),
                                  static_cast<float>(pair.focal_baseline / after)});
            }
        }
        const std::lock_guard lock(drawing);  // a maximum does not depend on the order
        for (const Splat& splat : splats) draw(splat, nearest);
    });
    return nearest;
}

}  // namespace

WayBack::WayBack(const ViewChange& change) : change_(change) {
    if (change.cameras) motion_ = motion_between(change.cameras->to, change.cameras->from);
}

cv::Point2f WayBack::operator()(cv::Point2f pixel, float disparity) const {
    if (!change_.cameras) return {static_cast<float>(pixel.x - change_.offset + change_.baselines * disparity), pixel.y};
    const CameraPair& pair = *change_.cameras;
    const cv::Vec3d point =
        transform(motion_, pair.to.back_project(pixel, pair.focal_baseline / std::max(disparity, least_disparity)));
    return distance_of(point, pair.from) > 0 ? cv::Point2f(pair.from.project(point)) : cv::Point2f(NAN, NAN);
}

DisparityView warp_between_cameras(const DisparityView& source, const ViewChange& change, const Context& context) {
    const cv::Size size = source.picture.size();
    DisparityView view{Texture(size), project_disparity(source.disparity, change.cameras.value(), context.part(0, 0.5)),
                       cv::Mat1b::zeros(size)};
    const WayBack way_back(change);
    const cv::Rect2f reach(-1, -1, static_cast<float>(size.width + 1), static_cast<float>(size.height + 1));
    parallel_blocks(size.height, 16, context.part(0.5, 1), [&](int begin, int end) {
        cv::Mat2f places = cv::Mat2f::zeros(end - begin, size.width);
        cv::Mat1b holes = cv::Mat1b::zeros(places.size());
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < size.width; ++x) {
                const cv::Point2f place = way_back(cv::Point(x, y), view.disparity(y, x));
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
    // A focal length that was carried on past the cameras could reach 0.
    for (double Camera::*member : {&Camera::fx, &Camera::fy})
        camera.*member = std::lerp(a.*member, b.*member, std::clamp(t, 0.0, 1.0));
    return camera;
}

}  // namespace depthlens
