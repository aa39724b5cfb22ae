#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/scenes/placed_solid.h"

namespace depthlens {

/// Tells which solids may cover a point of some flat projection. The cells at the rim reach to infinity.
class SolidGrid {
public:
    explicit SolidGrid(const cv::Rect2f& area);

    /// Adds a solid to the cells that the convex hull of `outline` touches.
    void add(const PlacedSolid& solid, std::span<const cv::Point2f> outline);
    void add_everywhere(const PlacedSolid& solid);

    const std::vector<const PlacedSolid*>& at(cv::Point2f point) const {
        const cv::Point2f cell = in_cells(point);
        return cells_[index_of(cell.y) * side + index_of(cell.x)];
    }

private:
    static constexpr size_t side = 96;

    static size_t index_of(float cell) { return static_cast<unsigned>(std::clamp(cell, 0.F, side - 1.F)); }
    cv::Point2f in_cells(cv::Point2f point) const {
        return {(point.x - origin_.x) * density_.x, (point.y - origin_.y) * density_.y};
    }

    cv::Point2f origin_;
    cv::Point2f density_;
    std::vector<std::vector<const PlacedSolid*>> cells_;
};

}  // namespace depthlens
