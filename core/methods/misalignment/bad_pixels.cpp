#include "core/methods/misalignment/bad_pixels.h"

#include <algorithm>
#include <cmath>

namespace depthlens {
namespace {

/// A line across the gap.
struct Join {
    cv::Point2f texture;  ///< already moved in by the margin
    cv::Point2f depth;
    float width = 0;
    int depth_index = 0;
    bool faces_depth = false;  ///< false where the texture edge runs on past the depth edge's end
};

Join join_to(cv::Point2f from, const Chain& depth, float margin) {
    const auto squared_distance = [from](cv::Point2f to) { return (to - from).dot(to - from); };
    const int last = static_cast<int>(depth.size()) - 1;
    int nearest = 0;
    float least = squared_distance(depth[0].position);
    for (int i = 1; i <= last; ++i) {
        if (const float distance = squared_distance(depth[i].position); distance < least) {
            least = distance;
            nearest = i;
        }
    }
    // Sliding along the local direction makes the join perpendicular, so parallel edges have a gap of even width.
    const cv::Point2f tangent = depth[std::min(nearest + 1, last)].position - depth[std::max(nearest - 1, 0)].position;
    const cv::Point2f unit = tangent / std::max(1e-3F, std::sqrt(tangent.dot(tangent)));
    const float along = (from - depth[nearest].position).dot(unit);
    const cv::Point2f to = depth[nearest].position + unit * std::clamp(along, -0.75F, 0.75F);
    const float width = std::sqrt(squared_distance(to));
    const bool past_end = (nearest == 0 && along < -1.5F) || (nearest == last && along > 1.5F);
    return {width > margin ? from + (to - from) * (margin / width) : to, to, width, nearest, !past_end};
}

bool in_triangle(cv::Point2f point, cv::Point2f a, cv::Point2f b, cv::Point2f c) {
    constexpr double slack = 1e-3;
    const double area = (b - a).cross(c - a);
    if (std::abs(area) < slack) return false;
    const double sign = area > 0 ? 1 : -1;
    return sign * (b - a).cross(point - a) >= -slack && sign * (c - b).cross(point - b) >= -slack &&
           sign * (a - c).cross(point - c) >= -slack;
}

void collect_between(const Join& a, const Join& b, cv::Size size, std::vector<cv::Point>& pixels) {
    const auto [left, right] = std::minmax({a.texture.x, a.depth.x, b.texture.x, b.depth.x});
    const auto [top, bottom] = std::minmax({a.texture.y, a.depth.y, b.texture.y, b.depth.y});
    for (int y = std::max(0, cvCeil(top)); y <= std::min(size.height - 1, cvFloor(bottom)); ++y) {
        for (int x = std::max(0, cvCeil(left)); x <= std::min(size.width - 1, cvFloor(right)); ++x) {
            const cv::Point2f centre = cv::Point(x, y);
            if (in_triangle(centre, a.texture, b.texture, b.depth) ||
                in_triangle(centre, a.texture, b.depth, a.depth)) {
                pixels.emplace_back(x, y);
            }
        }
    }
}

}  // namespace

Gap gap_between(const EdgeSet& texture_edges, const Piece& texture_segment, const EdgeSet& depth_edges,
                const Piece& depth_piece, float margin) {
    const Chain depth = depth_edges.points(depth_piece);
    Gap gap;
    Join previous;
    int first = depth_piece.count, last = -1, joins = 0;
    for (int i = 0; i < texture_edges.reaching_next(texture_segment).count; ++i) {
        const Join join = join_to(texture_edges.point(texture_segment, i).position, depth, margin);
        if (join.faces_depth) {
            if (previous.faces_depth && std::max(previous.width, join.width) > margin) {
                collect_between(previous, join, texture_edges.size, gap.pixels);
            }
            first = std::min(first, join.depth_index);
            last = std::max(last, join.depth_index);
            gap.mean_width += (join.width - gap.mean_width) / static_cast<float>(++joins);
        }
        previous = join;
    }
    const int chain_length = depth_edges.whole(depth_piece.chain).count;
    gap.depth_span = joins > 0 ? Piece{depth_piece.chain, (depth_piece.first + first) % chain_length, last - first + 1}
                               : depth_piece;
    return gap;
}

}  // namespace depthlens
