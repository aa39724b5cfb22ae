#pragma once

#include <array>

#include "core/data/frame.h"

namespace depthlens {

/// How much more of an edge each pixel is than its surroundings, for each direction of the edge's normal.
/// Its mean is 0 everywhere, so that busy texture attracts no more than a plain wall does.
class EdgeEvidence {
public:
    static constexpr int directions = 8;

    EdgeEvidence(const Texture& texture, cv::Size size);

    cv::Size size() const { return planes_[0].size(); }
    const cv::Mat1f& plane(int direction) const { return planes_[direction]; }
    static int direction_of(cv::Point2f normal);

    /// 0 outside the picture.
    float at(cv::Point2f place, int direction) const {
        return has_room({cvFloor(place.x), cvFloor(place.y)}, 0) ? inside_at(place, direction) : 0;
    }

    /// The same for a place that is known to have room.
    float inside_at(cv::Point2f place, int direction) const {
        const cv::Point pixel(static_cast<int>(place.x), static_cast<int>(place.y));
        const cv::Point2f within = place - cv::Point2f(pixel);
        const float *top = &planes_[direction](pixel), *bottom = top + planes_[0].cols;
        const float left = top[0] + within.y * (bottom[0] - top[0]), right = top[1] + within.y * (bottom[1] - top[1]);
        return left + within.x * (right - left);
    }

    /// Whether everything within `reach` of the pixel can be sampled.
    bool has_room(cv::Point pixel, int reach) const {
        return pixel.x >= reach && pixel.y >= reach && pixel.x + reach + 1 < planes_[0].cols &&
               pixel.y + reach + 1 < planes_[0].rows;
    }

    /// The share of the pixels with an edge that stands well out of the noise.
    double edge_share() const { return edge_share_; }

private:
    std::array<cv::Mat1f, directions> planes_;
    double edge_share_ = 0;
};

}  // namespace depthlens
