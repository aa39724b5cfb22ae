#pragma once

#include "core/data/frame.h"
#include "core/methods/alignment/fit_kernels.h"

namespace depthlens {

/// How much more of an edge each pixel is than its surroundings, for each direction of the edge's normal.
/// Its mean is 0 everywhere, so that busy texture attracts no more than a plain wall does.
class EdgeEvidence {
public:
    static constexpr int directions = 8;

    EdgeEvidence(const Texture& texture, cv::Size size);

    cv::Size size() const { return {values_.cols, values_.rows / directions}; }
    static int direction_of(cv::Point2f normal);

    /// In units of `evidence_unit`.
    cv::Mat1s plane(int direction) const {
        return values_.rowRange(direction * size().height, (direction + 1) * size().height);
    }
    EvidencePlanes planes() const { return {values_[0], size().width, size().height}; }

    /// Between pixels. It is 0 outside the picture.
    float at(cv::Point2f place, int direction) const;

    /// The share of the pixels with an edge that stands well out of the noise.
    double edge_share() const { return edge_share_; }

private:
    cv::Mat1s values_;
    double edge_share_ = 0;
};

}  // namespace depthlens
