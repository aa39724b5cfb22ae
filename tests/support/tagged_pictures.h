#pragma once

#include <opencv2/core.hpp>

#include <map>
#include <string>
#include <vector>

// The content of pictures that use what OpenCV does not write.

namespace depthlens::test {

struct ExrPart {
    std::string name;
    std::map<std::string, cv::Mat1f> channels;  ///< one that is smaller than `data` is subsampled
    cv::Rect data{0, 0, 8, 6}, display{0, 0, 8, 6};
    bool half = false, tiled = false;
};

/// Written by OpenEXR itself.
std::string exr_of(const std::vector<ExrPart>& parts);

/// An uncompressed grey TIFF of two strips, which may be empty. `tags` add to the usual ones, or replace them.
std::string tiff_of(const cv::Mat& top, const cv::Mat& bottom, std::map<int, int> tags = {},
                    const std::string& no_data = "");

/// A PNG with an eXIf chunk, before its pixels or after them.
std::string with_orientation(std::string png, int orientation, bool big_endian, bool at_end);

}  // namespace depthlens::test
