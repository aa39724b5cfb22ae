#include "core/base/error.h"

#include <opencv2/core.hpp>

namespace depthlens {

std::string describe(const std::exception& error) {
    const auto* from_opencv = dynamic_cast<const cv::Exception*>(&error);
    if (dynamic_cast<const std::bad_alloc*>(&error) || (from_opencv && from_opencv->code == cv::Error::StsNoMem)) {
        return "there is not enough memory for this; close other programs, or use a smaller picture";
    }
    return from_opencv ? "internal error in " + from_opencv->func + ": " + from_opencv->err : error.what();
}

}  // namespace depthlens
