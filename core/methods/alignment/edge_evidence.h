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
    float at(cv::Point2f place, int direction) const;

    /// The share of the pixels with an edge that stands well out of the noise.
    double edge_share() const { return edge_share_; }

private:
    std::array<cv::Mat1f, directions> planes_;
    double edge_share_ = 0;
};

}  // namespace depthlens
