#pragma once

#include <opencv2/core.hpp>

#include <string>
#include <vector>

// The content of files in formats that OpenCV does not write.

namespace depthlens::test {

std::string bytes_of(const cv::Mat& samples);
std::string little(size_t value, int count);
uint32_t crc_of(std::string_view bytes);
std::string npy(const std::string& type, const std::string& shape, const std::string& data, bool fortran = false);
std::string zip(const std::vector<std::pair<std::string, std::string>>& files, bool deflate);

inline const cv::Matx33d turned(0.8, 0.36, 0.48, 0, 0.8, -0.6, -0.6, 0.48, 0.64);

/// A camera in a list of VSRS's or MSR's kind.
std::string list_entry(const std::string& name, const std::string& unused, const cv::Matx33d& r, const cv::Vec3d& t);

inline const std::string euroc_camera =
    "%YAML:1.0\nT_BS:\n  data: [0, -1, 0, 1,\n    1, 0, 0, 2, 0, 0, 1, 3, 0, 0, 0, 1]\nresolution: [64, 48]\n"
    "intrinsics: [100, 110, 30, 20]\ndistortion_coefficients: [0.1, 0, 0, 0]\n";
inline const std::string middlebury_camera =
    "cam0=[100 0 30; 0 110 20; 0 0 1]\ncam1=[100 0 35; 0 110 20; 0 0 1]\ndoffs=5\nbaseline=200\n";
inline const std::string kitti_camera = "P2: 100 0 30 10 0 110 20 0 0 0 1 0\nP3: 100 0 30 -40 0 110 20 0 0 0 1 0\n";

/// One camera in each format, after the format's name.
std::vector<std::pair<std::string, std::string>> camera_samples();

}  // namespace depthlens::test
