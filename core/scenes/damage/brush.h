#pragma once

#include <span>

#include "core/base/context.h"
#include "core/data/depth_map.h"

namespace depthlens {

/// The numbers are in saved projects.
enum class BrushTool { Push = 0, Fatten = 1, Punch = 2 };

struct Brush {
    BrushTool tool = BrushTool::Fatten;
    int radius = 16;  ///< pixels

    bool operator==(const Brush&) const = default;
};

inline constexpr int largest_brush = 200;

struct Stroke {
    Brush brush;
    std::vector<cv::Point> path;  ///< not empty

    bool operator==(const Stroke&) const = default;
};

/// For each stroke: the tool, the radius, the number of points, and each point's x and y.
std::vector<double> numbers_of(std::span<const Stroke> strokes);

/// Throws InputError.
std::vector<Stroke> strokes_from(std::span<const double> numbers);

/// A copy of the map with the strokes on it. Push drags the depth along, fatten lets near things grow by a third of
/// the radius, and punch makes a hole.
DepthMap painted(const DepthMap& depth, std::span<const Stroke> strokes, const Context& context = {});

}  // namespace depthlens
