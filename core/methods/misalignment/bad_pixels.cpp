#include "core/methods/misalignment/bad_pixels.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/methods/misalignment/edge_kernels.h"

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

Join join_to(cv::Point2f from, const std::vector<cv::Point2f>& depth, int nearest, float margin) {
    const auto squared_distance = [from](cv::Point2f to) { return (to - from).dot(to - from); };
    const int last = static_cast<int>(depth.size()) - 1;
    // Sliding along the local direction makes the join perpendicular, so parallel edges have a gap of even width.
    const cv::Point2f tangent = depth[std::min(nearest + 1, last)] - depth[std::max(nearest - 1, 0)];
    const cv::Point2f unit = tangent / std::max(1e-3F, std::sqrt(tangent.dot(tangent)));
    const float along = (from - depth[nearest]).dot(unit);
    const cv::Point2f to = depth[nearest] + unit * std::clamp(along, -0.75F, 0.75F);
    const float width = std::sqrt(squared_distance(to));
    const bool past_end = (nearest == 0 && along < -1.5F) || (nearest == last && along > 1.5F);
    return {width > margin ? from + (to - from) * (margin / width) : to, to, width, nearest, !past_end};
}

class Triangle {
public:
    Triangle(cv::Point2f a, cv::Point2f b, cv::Point2f c) : corners_{a, b, c}, area_((b - a).cross(c - a)) {
        const float sign = area_ > 0 ? 1 : -1;
        sides_ = {sign * (b - a), sign * (c - b), sign * (a - c)};
    }

    bool contains(cv::Point2f point) const {
        constexpr double slack = 1e-3;
        const auto inward = [&](int i) { return sides_[i].cross(point - corners_[i]); };
        return std::min({inward(0), inward(1), inward(2), std::abs(area_) - 2 * slack}) >= -slack;
    }

private:
    std::array<cv::Point2f, 3> corners_, sides_;
    double area_;
};

void collect_between(const Join& a, const Join& b, cv::Size size, std::vector<cv::Point>& pixels) {
    const auto [left, right] = std::minmax({a.texture.x, a.depth.x, b.texture.x, b.depth.x});
    const auto [top, bottom] = std::minmax({a.texture.y, a.depth.y, b.texture.y, b.depth.y});
    const cv::Rect box =
        cv::Rect(cvCeil(left), cvCeil(top), cvFloor(right) + 1 - cvCeil(left), cvFloor(bottom) + 1 - cvCeil(top)) &
        cv::Rect({}, size);
    const Triangle first(a.texture, b.texture, b.depth), second(a.texture, b.depth, a.depth);
    size_t count = pixels.size();
    pixels.resize(count + box.area());
    for (int y = box.y; y < box.br().y; ++y) {
        for (int x = box.x; x < box.br().x; ++x) {
            const cv::Point pixel = pixels[count] = {x, y};
            count += static_cast<size_t>(first.contains(pixel)) | static_cast<size_t>(second.contains(pixel));
        }
    }
    pixels.resize(count);
}

}  // namespace

Gap gap_between(const EdgeSet& texture_edges, const Piece& texture_segment, const EdgeSet& depth_edges,
                const Piece& depth_piece, float margin) {
    std::vector<cv::Point2f> depth(depth_piece.count);
    for (int i = 0; i < depth_piece.count; ++i) depth[i] = depth_edges.point(depth_piece, i).position;
    const int count = texture_edges.reaching_next(texture_segment).count,
              padded = static_cast<int>(cv::alignSize(count, 8));
    std::vector<float> texture(size_t{2} * padded);  // all x, and then all y
    for (int i = 0; i < count; ++i) {
        const cv::Point2f place = texture_edges.point(texture_segment, i).position;
        texture[i] = place.x;
        texture[padded + i] = place.y;
    }
    std::vector<int32_t> nearest(padded);
    nearest_points({&depth[0].x, 2 * depth.size()}, texture.data(), &texture[padded], padded, nearest.data());

    Gap gap;
    gap.pixels.reserve(64);
    Join previous;
    int first = depth_piece.count, last = -1, joins = 0;
    for (int i = 0; i < count; ++i) {
        const Join join = join_to({texture[i], texture[padded + i]}, depth, nearest[i], margin);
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
