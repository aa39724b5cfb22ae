#include "core/methods/alignment/shrinking.h"

#include <opencv2/imgproc.hpp>

namespace depthlens {

cv::Mat shrunk(const cv::Mat& picture, cv::Size size) {
    cv::Mat result = picture;
    while (result.cols % 2 == 0 && result.rows % 2 == 0 && result.cols >= 2 * size.width &&
           result.rows >= 2 * size.height)
        cv::resize(cv::Mat(result), result, result.size() / 2, 0, 0, cv::INTER_AREA);
    if (result.size() != size) cv::resize(cv::Mat(result), result, size, 0, 0, cv::INTER_AREA);
    return result;
}

}  // namespace depthlens
