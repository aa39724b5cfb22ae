#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "core/drawing/overlays.h"

namespace depthlens {

/// How a pane draws a depth map.
enum class DepthLook { Colours, Relief, Normals, Blend };

/// In the order of DepthLook.
inline constexpr std::array<std::string_view, 4> depth_look_names{"colours", "relief", "normals", "blend"};

/// The surface as clay, lit from the upper left.
cv::Mat3b shaded_relief(const cv::Mat3f& normals);

/// The usual colours of a normal map: red faces right, green up and blue the camera.
cv::Mat3b normal_colours(const cv::Mat3f& normals);
std::vector<LegendEntry> legend_of_normals();

/// The depth's colours, half transparent over the picture.
cv::Mat3b blended_over(const cv::Mat3b& texture, const cv::Mat3b& depth_colours);

}  // namespace depthlens
