#include "core/geometry/stretching.h"

#include <opencv2/imgproc.hpp>

namespace depthlens {

DepthMap stretched(const DepthMap& depth, cv::Size size) {
    DepthMap result{.encoding = depth.encoding};
    cv::resize(depth.stored, result.stored, size, 0, 0, cv::INTER_NEAREST_EXACT);
    cv::resize(depth.valid, result.valid, size, 0, 0, cv::INTER_NEAREST_EXACT);
    if (depth.encoding.kind == DepthKind::Disparity)
        result.encoding.scale *= static_cast<double>(depth.size().width) / size.width;
    return result;
}

}  // namespace depthlens
