#pragma once

#include "core/data/depth_map.h"

namespace depthlens {

/// A depth map on the scale of 8-bit levels, in which filters state their constants. Nothing is rounded.
/// In an 8-bit map a level is a stored number. Deeper MPEG levels run to 255 at full scale. Otherwise 255 levels
/// span the map's robust range of inverse depth.
class Levels {
public:
    explicit Levels(const DepthMap& depth);

    /// 0 where missing. May share the map's memory: do not write to it.
    const cv::Mat1f& values() const { return values_; }

    /// The map with these levels and the same holes. A pixel keeps its stored number if its level is the same,
    /// or if the new one would read as missing. The map takes over the memory of `changed`.
    DepthMap to_map(cv::Mat1f&& changed) const;

private:
    DepthMap depth_;
    bool inverse_ = false;  ///< levels follow 1 / stored
    float origin_ = 0;      ///< level = (stored, or its inverse, - origin) * gain
    float gain_ = 1;
    cv::Mat1f values_;
};

}  // namespace depthlens
