#include <opencv2/imgproc.hpp>

#include <cmath>
#include <limits>

#include "core/base/error.h"
#include "core/scenes/chance.h"
#include "core/scenes/exact_depth.h"
#include "core/scenes/faults.h"

// Works on the disparity between camera and projector, with 0 for missing.

namespace depthlens {
namespace {

/// Of the two differences to a pixel's neighbours, the one that is not across a depth edge.
double gentler(double before, double after) {
    return std::abs(before) < std::abs(after) ? before : after;
}

cv::Mat1b grazing_pixels(const cv::Mat1f& disparity, const Camera& camera, double degrees) {
    const double least_cosine = std::cos(degrees * CV_PI / 180);
    cv::Mat1b grazing(disparity.size(), 0);
    for (int y = 1; y + 1 < disparity.rows; ++y) {
        for (int x = 1; x + 1 < disparity.cols; ++x) {
            const double own = disparity(y, x);
            const double dx = gentler(own - disparity(y, x - 1), disparity(y, x + 1) - own);
            const double dy = gentler(own - disparity(y - 1, x), disparity(y + 1, x) - own);
            // A plane's disparity is normal . sight, with the sight one metre long along the axis.
            const cv::Vec3d normal(dx * camera.fx, dy * camera.fy, own - dx * (x - camera.cx) - dy * (y - camera.cy));
            const cv::Vec3d sight = camera.back_project(cv::Point(x, y), 1);
            grazing(y, x) = own < least_cosine * std::sqrt(normal.dot(normal) * sight.dot(sight)) ? 255 : 0;
        }
    }
    return grazing;
}

/// A point is unlit if one to its right falls further left in the projector's picture.
void drop_projector_shadows(cv::Mat1f& disparity) {
    for (int y = 0; y < disparity.rows; ++y) {
        float leftmost = std::numeric_limits<float>::max();
        for (int x = disparity.cols - 1; x >= 0; --x) {
            if (disparity(y, x) == 0) continue;
            const float in_projector = static_cast<float>(x) - disparity(y, x);
            if (in_projector > leftmost - 0.5F) disparity(y, x) = 0;
            leftmost = std::min(leftmost, in_projector);
        }
    }
}

}  // namespace

DepthMap sensed_depth(const View& view, unsigned seed, const DepthSensor& sensor) {
    cv::Mat1f disparity = metres_of(view);
    const cv::Size size = disparity.size();
    const Camera camera = view.camera.fx > 0 ? view.camera : Camera::assume(size);
    if (!(sensor.baseline > 0 && sensor.disparity_step > 0)) {
        throw InputError("a depth sensor needs a positive baseline and disparity step");
    }
    const double at_one_metre = sensor.baseline * camera.fx;
    for (float& value : disparity) value = value > 0 ? static_cast<float>(at_one_metre / value) : 0;
    const cv::Mat1b grazing = grazing_pixels(disparity, camera, sensor.grazing_angle);
    drop_projector_shadows(disparity);
    disparity.setTo(0, grazing);

    cv::RNG random = seeded(seed);
    constexpr int window = 4;  // of the correlation
    const cv::Mat1f wander_x = blotches(size, window, random), wander_y = blotches(size, window, random),
                    noise = blotches(size, window, random);
    cv::Mat1f millimetres(size, 0.F);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const cv::Point source = cv::Point(x, y) - sensor.registration;
            if (!cv::Rect(cv::Point(), size).contains(source)) continue;
            const float exact =
                disparity(std::clamp(source.y + cvRound(sensor.raggedness * wander_y(y, x)), 0, size.height - 1),
                          std::clamp(source.x + cvRound(sensor.raggedness * wander_x(y, x)), 0, size.width - 1));
            // Even steps and noise in disparity grow with the square of the distance.
            const double steps = std::round((exact + sensor.disparity_noise * noise(y, x)) / sensor.disparity_step);
            if (exact == 0 || steps < 1) continue;
            const double measured = std::round(1000 * at_one_metre / (steps * sensor.disparity_step));
            if (measured < 65535) millimetres(y, x) = static_cast<float>(measured);
        }
    }
    return DepthMap::from_stored(millimetres, make_encoding(DepthKind::Depth, 1000, 16));
}

}  // namespace depthlens
