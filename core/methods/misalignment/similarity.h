#pragma once

#include <array>

#include "core/methods/misalignment/edge_set.h"

namespace depthlens {

/// What matching knows of a piece of edge.
struct EdgeShape {
    cv::Point2d centre;
    std::array<double, 8> orientations{};  ///< eq. 6: the share of edge units in each direction
    int length = 0;
};

EdgeShape shape_of(const EdgeSet& edges, const Piece& piece);

/// Each from 0 to 1; higher is more alike.
struct Similarity {
    double spatial = 0;      ///< eq. 5
    double orientation = 0;  ///< eq. 7
    double length = 0;       ///< eq. 8

    double overall() const { return spatial * orientation * length; }  ///< eq. 9
};

Similarity similarity_of(const EdgeShape& source, const EdgeShape& target, double alpha);

}  // namespace depthlens
