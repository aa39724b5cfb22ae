#include "core/methods/misalignment/similarity.h"

#include <algorithm>
#include <cmath>

namespace depthlens {
namespace {

/// Eq. 7. An edge has no start, so the target is tried in both directions.
double orientation_similarity(const std::array<double, 8>& source, const std::array<double, 8>& target) {
    double forward = 0, backward = 0, source_norm = 0, target_norm = 0;
    for (size_t i = 0; i < 8; ++i) {
        forward += source[i] * target[i];
        backward += source[i] * target[(i + 4) % 8];
        source_norm += source[i] * source[i];
        target_norm += target[i] * target[i];
    }
    const double norms = std::sqrt(source_norm * target_norm);
    return norms > 0 ? std::min(1.0, std::max(forward, backward) / norms) : 0;
}

}  // namespace

EdgeShape shape_of(const EdgeSet& edges, const Piece& piece) {
    EdgeShape shape{.length = piece.count};
    std::array<int, 8> units{};
    cv::Point previous = edges.point(piece, 0).pixel;
    cv::Point sum = previous;
    for (int i = 1; i < piece.count; ++i) {
        const cv::Point pixel = edges.point(piece, i).pixel;
        ++units[direction_code(previous, pixel) - 1];
        sum += pixel;
        previous = pixel;
    }
    shape.centre = cv::Point2d(sum) / piece.count;
    for (size_t i = 0; i < 8; ++i) shape.orientations[i] = static_cast<double>(units[i]) / std::max(1, piece.count - 1);
    return shape;
}

Similarity similarity_of(const EdgeShape& source, const EdgeShape& target, double alpha) {
    return {
        .spatial = std::exp(-alpha * cv::norm(source.centre - target.centre)),
        .orientation = orientation_similarity(source.orientations, target.orientations),
        .length = static_cast<double>(std::min(source.length, target.length)) / std::max(source.length, target.length)};
}

}  // namespace depthlens
