#pragma once

#include <opencv2/core.hpp>

#include <optional>

#include "core/data/raster.h"

namespace depthlens {

/// Whether 16-bit samples are noise as they stand, and a smooth picture with their bytes swapped.
bool looks_byte_swapped(const cv::Mat1w& samples);

/// Whether the numbers are a Kinect's 11-bit disparity codes, as in NYU's raw dumps: under 1100, or 2047 for missing.
bool looks_like_kinect_codes(const cv::Mat1f& stored);
/// Those codes as whole millimetres, by NYU's calibration; 0 where missing.
cv::Mat1f millimetres_from_kinect_codes(const cv::Mat1f& codes);

/// Whether a colour picture holds one number of 24 bits in each pixel, as CARLA's depth does: the blue byte, which
/// counts 4 m, stays low but for the sky, and the red one, unlike that of a colour map, is seldom full.
bool looks_like_colour_bytes(const Raster& raster);
cv::Mat1f numbers_from_colour_bytes(const cv::Mat3b& picture);

}  // namespace depthlens
