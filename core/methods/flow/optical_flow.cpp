#include "core/methods/flow/optical_flow.h"

#include <opencv2/video/tracking.hpp>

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

cv::Mat2f optical_flow(const cv::Mat1b& from, const cv::Mat1b& to, FlowQuality quality) {
    const bool is_fine = quality == FlowQuality::Fine;
    const auto search =
        cv::DISOpticalFlow::create(is_fine ? cv::DISOpticalFlow::PRESET_MEDIUM : cv::DISOpticalFlow::PRESET_FAST);
    if (is_fine && from.total() > 1'000'000) search->setFinestScale(2);
    cv::Mat flow;
    search->calc(padded(from), padded(to), flow);
    return flow(cv::Rect({}, from.size()));
}

}  // namespace depthlens
