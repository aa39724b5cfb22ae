#include "core/scenes/solid_grid.h"

#include <array>

namespace depthlens {

SolidGrid::SolidGrid(const cv::Rect2f& area)
    : origin_(area.tl()), density_(side / area.width, side / area.height), cells_(side * side) {}

void SolidGrid::add(const PlacedSolid& solid, std::span<const cv::Point2f> outline) {
    // The hull's width in a row is spanned by the parts, within that row, of the lines between its points.
    std::array<float, side> left, right;
    left.fill(no_hit);
    right.fill(-no_hit);
    for (const cv::Point2f& first : outline) {
        for (const cv::Point2f& second : outline) {
            const cv::Point2f top = in_cells(first), bottom = in_cells(second);
            if (top.y > bottom.y) continue;
            const float lean = bottom.y > top.y ? (bottom.x - top.x) / (bottom.y - top.y) : 0;
            const size_t last = index_of(bottom.y);
            float from = top.x;
            for (size_t row = index_of(top.y); row <= last; ++row) {
                const float to = row == last ? bottom.x : top.x + lean * (static_cast<float>(row + 1) - top.y);
                left[row] = std::min({left[row], from, to});
                right[row] = std::max({right[row], from, to});
                from = to;
            }
        }
    }
    for (size_t row = 0; row < side; ++row) {
        for (size_t column = index_of(left[row]); column <= index_of(right[row]); ++column) {
            cells_[row * side + column].push_back(&solid);
        }
    }
}

void SolidGrid::add_everywhere(const PlacedSolid& solid) {
    for (auto& cell : cells_) cell.push_back(&solid);
}

}  // namespace depthlens
