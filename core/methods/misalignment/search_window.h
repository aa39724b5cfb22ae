#pragma once

#include "core/methods/misalignment/edge_set.h"

namespace depthlens {

/// A segment dilated with a W x W square.
class SearchWindow {
public:
    SearchWindow(const EdgeSet& edges, const Piece& segment, int window);

    /// May reach outside the picture.
    const cv::Rect& bounds() const { return bounds_; }

    bool contains(cv::Point pixel) const {
        return bounds_.contains(pixel) && inside_[(pixel.y - bounds_.y) * bounds_.width + pixel.x - bounds_.x];
    }

private:
    cv::Rect bounds_;
    std::vector<uchar> inside_;
};

/// Finds the edges inside a search window without looking at the rest of the picture.
class EdgeIndex {
public:
    /// `edges` must outlive the index.
    explicit EdgeIndex(const EdgeSet& edges);

    /// The connected pieces of edge that remain when the edges are clipped to the window.
    std::vector<Piece> pieces_in(const SearchWindow& window) const;

private:
    const EdgeSet& edges_;
    int columns_;
    std::vector<int> cell_start_;  ///< where each square cell's entries begin in `runs_`
    std::vector<Piece> runs_;      ///< stretches of chain that stay inside one cell
};

}  // namespace depthlens
