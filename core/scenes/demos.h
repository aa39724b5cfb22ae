#pragma once

#include <string_view>
#include <vector>

#include "core/io/sources/source_kind.h"

namespace depthlens {

struct Scene;

enum class DepthFault { None, BlockMatcher, Sensor, Compression, UnregisteredSensor };

struct Demo {
    std::string_view id;
    std::string_view title;
    std::string_view description;  ///< one sentence on how the depth is made
    const Scene* scene = nullptr;
    DepthFault fault = DepthFault::None;
    double noise = 0;              ///< sigma in each colour channel, in grey levels
    bool has_three_views = false;  ///< each with its depth as 8-bit levels
};

inline constexpr int demo_frame_count = 60;
inline constexpr double demo_frames_per_second = 30;

/// The first is the one shown at start-up.
const std::vector<Demo>& demos();

/// A sequence that is rendered on demand, with faulty depth and its truth in one kind and scale, or with three views.
/// Throws InputError for an unknown id or an empty size.
FrameSourcePtr open_demo(std::string_view id, cv::Size size = {800, 600});

SourceKind demo_scenes();

}  // namespace depthlens
