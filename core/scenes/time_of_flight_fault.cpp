#include <opencv2/imgproc.hpp>

#include "core/scenes/chance.h"
#include "core/scenes/exact_depth.h"
#include "core/scenes/faults.h"

namespace depthlens {

DepthMap time_of_flight_depth(const View& view, unsigned seed, const TimeOfFlight& camera) {
    cv::Mat1f metres = metres_of(view).clone();
    const cv::Mat1b seen = metres > 0;
    metres.setTo(0, ~seen);
    cv::Mat grey;
    cv::cvtColor(*view.texture, grey, cv::COLOR_BGR2GRAY);
    cv::Mat1f light;
    grey.convertTo(light, CV_32F, 1.0 / 255, 0.02);
    light.setTo(0, ~seen);
    const auto mixed = [&](double sigma) -> cv::Mat1f {
        cv::Mat1f sum, total;
        cv::GaussianBlur(metres.mul(light), sum, {}, sigma);
        cv::GaussianBlur(light, total, {}, sigma);
        return sum / cv::max(total, 1e-9);
    };
    // Light that comes by way of a nearer surface arrives late, most of all in a corner.
    const cv::Mat1f enclosed = cv::min(cv::max(1 - mixed(metres.cols / 40.0) / cv::max(metres, 1e-9), 0) * 25, 1);
    cv::RNG random = seeded(seed);
    cv::Mat1f root_of_light;
    cv::sqrt(cv::max(light, 0.02), root_of_light);
    const cv::Mat1f error =
        camera.multipath * enclosed + camera.noise * blotches(metres.size(), 2, random) / root_of_light;
    cv::Mat1w millimetres;
    cv::Mat(mixed(camera.spot).mul(1 + error)).convertTo(millimetres, CV_16U, 1000);
    cv::blur(light, light, {3, 3});
    millimetres.setTo(0, ~seen | (light < camera.darkest));
    return DepthMap::from_stored(millimetres, make_encoding(DepthKind::Depth, 1000, 16));
}

}  // namespace depthlens
