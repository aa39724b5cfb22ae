#include "core/geometry/frame_cloud.h"

#include <algorithm>

namespace depthlens {

bool is_of_side_view(const Frame& frame, const DepthMap& depth) {
    return &view_of(frame, depth) != &frame.first();
}

const View& view_of(const Frame& frame, const DepthMap& depth) {
    const auto own = std::ranges::find(frame.views, &depth, [](const View& view) { return view.depth.get(); });
    return own == frame.views.end() ? frame.first() : *own;
}

PointCloud side_cloud(const Frame& frame, const DepthMap& depth, const cv::Mat3b& colours, const CloudOptions& options,
                      int stride) {
    const View& side = view_of(frame, depth);
    Camera camera = side.camera;
    const DistanceLaw law =
        side.is_calibrated && known_law(depth.encoding, camera) ? law_for(depth, camera) : law_for(depth, frame);
    // A rectified view sees a point at x - position * (gain / Z + offset).
    if (!side.is_calibrated && depth.encoding.kind == DepthKind::Disparity) camera.cx -= side.position * law.offset;
    PointCloud cloud = make_cloud(distances(depth, law), camera, colours, options, stride);
    if (side.is_calibrated) {
        cloud.move_by(camera.world_from_camera());
        cloud.move_by(frame.first().camera.camera_from_world);
    } else if (depth.encoding.kind == DepthKind::Disparity) {
        cloud.move_by(rigid_motion(cv::Matx33d::eye(), {side.position * law.gain / camera.fx, 0, 0}));
    }
    return cloud;
}

PointCloud world_cloud(const Frame& frame, const DepthMap& depth, const CloudOptions& options) {
    const auto cloud_of = [&](const DepthMap& map) {
        const View& view = view_of(frame, map);
        const Texture colours = view.texture ? *view.texture : Texture();
        return is_of_side_view(frame, map)
                   ? side_cloud(frame, map, colours, options)
                   : make_cloud(distances(map, law_for(map, frame)), view.camera, colours, options);
    };
    PointCloud cloud = cloud_of(depth);
    if (options.views == CloudViews::Both && frame.view(1).depth && !is_of_side_view(frame, depth))
        cloud.append(cloud_of(*frame.view(1).depth));
    cloud.move_by(frame.first().camera.world_from_camera());
    return cloud;
}

std::string describe_geometry(const Frame& frame, const DepthMap& depth) {
    const DistanceLaw law = law_for(depth, frame);
    std::string text = law.assumed ? "distances assumed, without a unit"
                                   : (law.unit.empty() ? "in the camera file's unit" : "in metres");
    return frame.first().camera.assumed ? text + "; camera assumed" : text;
}

}  // namespace depthlens
