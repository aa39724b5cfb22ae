#pragma once

#include "core/drawing/viewport.h"
#include "core/methods/misalignment/edge_set.h"

namespace depthlens {

/// Collects marks in one colour at the canvas's own resolution, so that they are crisp at every zoom
/// and do not darken where they overlap.
class Ink {
public:
    explicit Ink(const Viewport& viewport) : viewport_(viewport), coverage_(cv::Mat1b::zeros(viewport.canvas)) {}

    /// The non-zero pixels of `mask`. However small the picture is drawn, none vanishes.
    void fill(const cv::Mat1b& mask);

    /// A line through the points, `width` canvas pixels wide.
    void stroke(const EdgeSet& edges, const Piece& piece, float width);

    /// Lays the marks on the canvas, and starts afresh.
    void apply(cv::Mat3b& canvas, cv::Vec3b colour, double opacity);

private:
    void line(cv::Point2f from, cv::Point2f to, float width);

    Viewport viewport_;
    cv::Mat1b coverage_;
};

}  // namespace depthlens
