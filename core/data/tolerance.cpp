#include "core/data/tolerance.h"

#include "core/base/value_range.h"

namespace depthlens {

Tolerance::Tolerance(const DepthMap& depth) {
    if (!depth.encoding.near_is_large()) {
        relative = share_of_distance;
    } else if (depth.encoding.kind == DepthKind::Disparity) {
        absolute = 1;
    } else {
        const double span = robust_range(depth.stored, depth.valid, 0.02).span() / depth.encoding.scale;
        absolute = span > 1e-20 ? share_of_span * static_cast<float>(span) : 1;
    }
}

}  // namespace depthlens
