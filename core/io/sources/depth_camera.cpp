#include "core/io/sources/depth_camera.h"

#include <fmt/format.h>

namespace depthlens {

std::optional<Camera> separate_depth_camera(const InputSpec& spec, const Sidecars& sidecars, const Camera& colour,
                                            cv::Size depth_size, std::vector<std::string>& notes) {
    if (!sidecars.depth_camera && !spec.depth_intrinsics && !spec.colour_from_depth) return std::nullopt;
    Camera shared = colour.resized(depth_size);
    shared.camera_from_world = cv::Matx34d::eye();
    Camera camera = sidecars.depth_camera.value_or(shared);
    if (!camera.size.empty() && !same_shape(camera.size, depth_size) && !spec.depth_intrinsics) {
        const std::string cause =
            fmt::format("the depth camera's pictures are {}x{}, and the depth is {}x{}", camera.size.width,
                        camera.size.height, depth_size.width, depth_size.height);
        if (!spec.depth_camera.empty()) throw InputError(spec.depth_camera, cause);
        notes.push_back(fmt::format("The depth is taken as registered already, since {}.", cause));
        return std::nullopt;
    }
    camera = camera.resized(depth_size);
    if (const auto& given = spec.depth_intrinsics) {
        if (!((*given)[0] > 0 && (*given)[1] > 0))
            throw InputError("--depth-intrinsics needs positive focal lengths: FX,FY,CX,CY");
        if (!sidecars.depth_camera) camera.distortion.clear();
        std::tie(camera.fx, camera.fy, camera.cx, camera.cy) =
            std::tuple((*given)[0], (*given)[1], (*given)[2], (*given)[3]);
        camera.assumed = false;
    }
    if (const auto& pose = spec.colour_from_depth) {
        const cv::Matx33d rotation = pose->get_minor<3, 3>(0, 0);
        if (!(cv::norm(rotation * rotation.t() - cv::Matx33d::eye()) < 0.02 && cv::determinant(rotation) > 0))
            throw InputError("--depth-pose must be the three rows of [R t], in which R is a rotation");
        camera.camera_from_world = inverse_motion(*pose);
    }

    const bool stands_apart = cv::norm(camera.camera_from_world - cv::Matx34d::eye()) > 1e-9;
    const cv::Vec4d lens_difference(camera.fx - shared.fx, camera.fy - shared.fy, camera.cx - shared.cx,
                                    camera.cy - shared.cy);
    const bool same_distortion =
        camera.distortion == shared.distortion || (!camera.is_distorted() && !shared.is_distorted());
    if (!stands_apart && same_distortion && cv::norm(lens_difference) < 0.05) return std::nullopt;
    notes.push_back(fmt::format(
        "The depth is registered to the colour from a camera of its own: f {:.5g}, {}.", camera.fx,
        stands_apart ? fmt::format("{:.3g} mm away", 1000 * cv::norm(transform(camera.camera_from_world, {})))
                     : "taken to stand at the same place"));
    if (colour.assumed)
        notes.emplace_back("The colour camera is assumed, so the registration is a guess; give --intrinsics.");
    return camera;
}

}  // namespace depthlens
