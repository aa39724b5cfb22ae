#pragma once

#include <opencv2/core.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace depthlens::test {

// What cameras, phones and programs write, made from their specifications or with their own libraries.

std::string encoded(const std::string& ending, const cv::Mat& picture);

/// An Azure Kinect's recording of frames 0.1 s apart: BGRA colour of 64x36, and narrow-view depth of 40x36 that is all
/// 1000 + k mm in frame k. Each focal length is half of its sensor's width, and each centre is the sensor's middle.
std::string kinect_recording(int frames);

/// A JPEG with these APP segments after its first marker, and a trailer after its last.
std::string jpeg_with(const cv::Mat& picture, const std::vector<std::pair<int, std::string>>& segments,
                      const std::string& trailer = "");
std::string exif_segment(int orientation);
/// A description with these attributes and elements, in the prefixes of Google's and Apple's specifications.
std::string xmp_packet(const std::string& attributes, const std::string& elements = "");

/// With the depth as a PNG in extended XMP of several segments.
std::string gdepth_photo(const cv::Mat& photo, const cv::Mat& depth, const std::string& attributes,
                         int orientation = 1);
std::string dynamic_depth_photo(const cv::Mat& photo, const cv::Mat& depth);
/// With disparity from 0.5 to 2 in 1/m, as a second picture, and f 90 for a photo of 80x60.
std::string apple_photo(const cv::Mat& photo, const cv::Mat1b& disparity);

struct NamedArray {
    std::string name;
    std::vector<size_t> shape;  ///< as its format counts the axes
    cv::Mat numbers;            ///< CV_8U or CV_32F, in the order of storage
};

void write_hdf5(const std::filesystem::path& path, const std::vector<NamedArray>& arrays);
void write_matlab(const std::filesystem::path& path, const std::vector<NamedArray>& arrays, bool as_hdf5);
void write_heic(const std::filesystem::path& path, const cv::Mat1b& grey);

/// One picture, a.jpg, of 80x60 with f 60, whose camera stands 1 to the left of the origin.
std::string colmap_cameras_bin();
std::string colmap_images_bin();

}  // namespace depthlens::test
