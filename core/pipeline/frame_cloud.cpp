#include "core/pipeline/frame_cloud.h"

namespace depthlens {

PointCloud world_cloud(const Frame& frame, const DepthMap& depth, const CloudOptions& options) {
    const View& view = frame.view;
    PointCloud cloud = make_cloud(distances(depth, law_for(depth, frame)), view.camera,
                                  view.texture ? *view.texture : Texture(), options);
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
