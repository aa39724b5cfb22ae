#include <opencv2/imgproc.hpp>

#include "core/methods/flow/optical_flow.h"
#include "core/methods/vqm/vqm.h"

namespace depthlens {
namespace {

cv::Mat1f local_mismatch(const cv::Mat1b& a, const cv::Mat1b& b) {
    cv::Mat1b difference;
    cv::absdiff(a, b, difference);
    cv::Mat1f mismatch;
    cv::boxFilter(difference, mismatch, CV_32F, {15, 15});
    return mismatch;
}

}  // namespace

VqmFrame motion_compensated(const VqmFrame& before, const cv::Mat1b& luma_before, const cv::Mat1b& luma_now) {
    const cv::Mat2f flow = optical_flow(luma_now, luma_before, FlowQuality::Fast);
    const cv::Rect inside({}, luma_now.size());
    // The nearest pixel: interpolating would smooth the very noise that is measured.
    const auto origin = [&](int y, int x) { return cv::Point(x, y) + cv::Point(cv::Point2f(flow(y, x))); };
    cv::Mat1b predicted = luma_now.clone();
    for (int y = 0; y < inside.height; ++y) {
        for (int x = 0; x < inside.width; ++x) {
            if (inside.contains(origin(y, x))) predicted(y, x) = luma_before(origin(y, x));
        }
    }
    // The flow wanders in a camera's noise, so it is followed only where it explains the picture clearly better.
    const cv::Mat1b moves = local_mismatch(predicted, luma_now) < 0.8 * local_mismatch(luma_before, luma_now);

    VqmFrame moved{.depth = cv::Mat1f(inside.size(), NAN), .difference = cv::Mat1f(inside.size(), NAN)};
    for (int y = 0; y < inside.height; ++y) {
        for (int x = 0; x < inside.width; ++x) {
            const cv::Point from = moves(y, x) ? origin(y, x) : cv::Point(x, y);
            if (!inside.contains(from)) continue;
            moved.depth(y, x) = before.depth(from);
            moved.difference(y, x) = before.difference(from);
        }
    }
    return moved;
}

}  // namespace depthlens
