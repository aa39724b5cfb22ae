#include "core/methods/alignment/calibration.h"

#include <fmt/format.h>

#include "core/data/distance.h"

namespace depthlens {

Camera depth_camera_after(const DepthMotion& motion, const View& view) {
    const Camera& colour = view.camera;
    const cv::Size size = view.depth->size();
    Camera camera = view.recorded.map ? view.recorded.camera : colour;
    const cv::Matx34d given = motion_between(camera, colour);

    // Things at infinity have no parallax, and the rest is the baseline's. Without distances there is no baseline.
    const std::optional<DistanceLaw> law = known_law(view.depth->encoding, colour);
    const ValueRange span = motion.inverse_depths;
    const double proximity_at_infinity = law ? (law->offset - span.low) / span.span() - 0.5 : 0;
    const cv::Point2d per_inverse_distance =
        law ? motion.parallax * (size.width * law->gain / span.span()) : cv::Point2d();
    const cv::Point2d shift = (motion.shift + motion.parallax * proximity_at_infinity) * size.width;

    // The place that the motion takes to the colour camera's centre is where the depth camera's axis was.
    const double angle = std::atan(motion.turn), scale = motion.scale / std::cos(angle), c = std::cos(angle),
                 s = std::sin(angle);
    const cv::Point2d middle((size.width - 1) / 2.0, (size.height - 1) / 2.0), centre(colour.cx, colour.cy),
        rest = (centre - middle - shift) / scale;
    const cv::Point2d axis = middle + cv::Point2d(c * rest.x + s * rest.y, c * rest.y - s * rest.x);
    camera.cx += (axis.x - centre.x) * camera.fx / colour.fx;
    camera.cy += (axis.y - centre.y) * camera.fy / colour.fy;
    camera.fx /= scale;
    camera.fy /= scale;
    const cv::Matx34d correction = rigid_motion(
        {c, -s, 0, s, c, 0, 0, 0, 1}, {per_inverse_distance.x / colour.fx, per_inverse_distance.y / colour.fy, 0});
    camera.camera_from_world = inverse_motion(composed(correction, given));
    return camera;
}

std::string calibration_text(const Camera& colour, const Camera& depth) {
    const auto lens = [](std::string_view name, const Camera& camera) {
        return fmt::format(
            "  \"{0}_size\": [{1}, {2}],\n  \"{0}_intrinsics\": [{3:.9g}, {4:.9g}, {5:.9g}, {6:.9g}],\n  "
            "\"{0}_distortion\": [{7:.9g}],\n",
            name, camera.size.width, camera.size.height, camera.fx, camera.fy, camera.cx, camera.cy,
            fmt::join(camera.is_distorted() ? camera.distortion : std::vector<double>(5), ", "));
    };
    return fmt::format(
        "{{\n  \"format\": \"DepthLens calibration\",\n  \"version\": {},\n{}{}  \"colour_from_depth\": [{:.9g}]\n}}\n",
        calibration_version, lens("colour", colour), lens("depth", depth),
        fmt::join(depth.world_from_camera().val, ", "));
}

}  // namespace depthlens
