#include "core/geometry/frame_cloud.h"

namespace depthlens {

bool is_of_side_view(const Frame& frame, const DepthMap& depth) {
    return &depth != frame.view.depth.get() && (&depth == frame.other.depth.get() || &depth == frame.third_depth.get());
}

View view_of(const Frame& frame, const DepthMap& depth) {
    if (!is_of_side_view(frame, depth)) return frame.view;
    return &depth == frame.other.depth.get() ? frame.other
                                             : View{frame.third_texture, frame.third_depth, frame.view.camera};
}

PointCloud side_cloud(const Frame& frame, const DepthMap& depth, const cv::Mat3b& colours, const CloudOptions& options,
                      int stride) {
    const bool is_second = &depth == frame.other.depth.get(), is_calibrated = is_second && frame.other_is_calibrated;
    const double position = is_second ? frame.other_position : frame.third_position;
    Camera camera = view_of(frame, depth).camera;
    const DistanceLaw law =
        is_calibrated && known_law(depth.encoding, camera) ? law_for(depth, camera) : law_for(depth, frame);
    // A rectified view sees a point at x - position * (gain / Z + offset).
    if (!is_calibrated && depth.encoding.kind == DepthKind::Disparity) camera.cx -= position * law.offset;
    PointCloud cloud = make_cloud(distances(depth, law), camera, colours, options, stride);
    if (is_calibrated) {
        cloud.move_by(camera.world_from_camera());
        cloud.move_by(frame.view.camera.camera_from_world);
    } else if (depth.encoding.kind == DepthKind::Disparity) {
        cloud.move_by(rigid_motion(cv::Matx33d::eye(), {position * law.gain / camera.fx, 0, 0}));
    }
    return cloud;
}

PointCloud world_cloud(const Frame& frame, const DepthMap& depth, const CloudOptions& options) {
    const auto cloud_of = [&](const DepthMap& map) {
        const View view = view_of(frame, map);
        const Texture colours = view.texture ? *view.texture : Texture();
        return is_of_side_view(frame, map)
                   ? side_cloud(frame, map, colours, options)
                   : make_cloud(distances(map, law_for(map, frame)), view.camera, colours, options);
    };
    PointCloud cloud = cloud_of(depth);
    if (options.views == CloudViews::Both && frame.other.depth && !is_of_side_view(frame, depth))
        cloud.append(cloud_of(*frame.other.depth));
    cloud.move_by(frame.view.camera.world_from_camera());
    return cloud;
}

std::string describe_geometry(const Frame& frame, const DepthMap& depth) {
    const DistanceLaw law = law_for(depth, frame);
    std::string text = law.assumed ? "distances assumed, without a unit"
                                   : (law.unit.empty() ? "in the camera file's unit" : "in metres");
    return frame.view.camera.assumed ? text + "; camera assumed" : text;
}

}  // namespace depthlens
