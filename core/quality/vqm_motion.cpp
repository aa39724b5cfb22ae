#include <opencv2/video/tracking.hpp>

#include "core/quality/vqm.h"

namespace depthlens {
namespace {

/// The flow's pyramid needs room.
cv::Mat1b padded(const cv::Mat1b& luma) {
    constexpr int least_side = 128;
    cv::Mat1b result;
    cv::copyMakeBorder(luma, result, 0, std::max(0, least_side - luma.rows), 0, std::max(0, least_side - luma.cols),
                       cv::BORDER_REPLICATE);
    return result;
}

}  // namespace

VqmFrame motion_compensated(const VqmFrame& before, const cv::Mat1b& luma_before, const cv::Mat1b& luma_now) {
    cv::Mat flow;
    cv::DISOpticalFlow::create(cv::DISOpticalFlow::PRESET_FAST)->calc(padded(luma_now), padded(luma_before), flow);
    const cv::Rect inside({}, luma_now.size());
    VqmFrame moved{.depth = cv::Mat1f(inside.size(), NAN), .difference = cv::Mat1f(inside.size(), NAN)};
    for (int y = 0; y < inside.height; ++y) {
        for (int x = 0; x < inside.width; ++x) {
            // The nearest pixel: interpolating would smooth the very noise that is measured.
            const cv::Point from = cv::Point(x, y) + cv::Point(flow.at<cv::Point2f>(y, x));
            if (!inside.contains(from)) continue;
            moved.depth(y, x) = before.depth(from);
            moved.difference(y, x) = before.difference(from);
        }
    }
    return moved;
}

}  // namespace depthlens
