#include "core/pipeline/frame_cloud.h"

namespace depthlens {

PointCloud other_cloud(const Frame& frame, const cv::Mat3b& colours, const CloudOptions& options, int stride) {
    const View& other = frame.other;
    if (!other.depth) return {};
    const DistanceLaw law = frame.other_is_calibrated && known_law(other.depth->encoding, other.camera)
                                ? law_for(*other.depth, other.camera)
                                : law_for(*other.depth, frame);
    Camera camera = other.camera;
    // A rectified view sees a point at x - position * (gain / Z + offset).
    if (!frame.other_is_calibrated && other.depth->encoding.kind == DepthKind::Disparity)
        camera.cx -= frame.other_position * law.offset;
    PointCloud cloud = make_cloud(distances(*other.depth, law), camera, colours, options, stride);
    if (frame.other_is_calibrated) {
        cloud.move_by(camera.world_from_camera());
        cloud.move_by(frame.view.camera.camera_from_world);
    } else if (other.depth->encoding.kind == DepthKind::Disparity) {
        cloud.move_by(rigid_motion(cv::Matx33d::eye(), {frame.other_position * law.gain / camera.fx, 0, 0}));
    }
    return cloud;
}

PointCloud world_cloud(const Frame& frame, const DepthMap& depth, const CloudOptions& options) {
    const View& view = frame.view;
    PointCloud cloud = make_cloud(distances(depth, law_for(depth, frame)), view.camera,
                                  view.texture ? *view.texture : Texture(), options);
    if (options.views == CloudViews::Both)
        cloud.append(other_cloud(frame, frame.other.texture ? *frame.other.texture : Texture(), options));
    cloud.move_by(view.camera.world_from_camera());
    return cloud;
}

std::string describe_geometry(const Frame& frame, const DepthMap& depth) {
    const DistanceLaw law = law_for(depth, frame);
    std::string text = law.assumed ? "distances assumed, without a unit"
                                   : (law.unit.empty() ? "in the camera file's unit" : "in metres");
    return frame.view.camera.assumed ? text + "; camera assumed" : text;
}

}  // namespace depthlens
