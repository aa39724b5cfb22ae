#include "core/scenes/exact_depth.h"

#include <fmt/format.h>

#include "core/model/error.h"

namespace depthlens {
namespace {

/// Every kind but depth stores gain / Z + offset.
struct InverseLaw {
    double gain = 0;
    double offset = 0;
};

InverseLaw law_of(const DepthEncoding& encoding, const Camera& camera) {
    if (encoding.kind == DepthKind::Disparity && camera.baseline) {
        return {encoding.scale * *camera.baseline * camera.fx, -encoding.scale * camera.disparity_offset};
    }
    if (encoding.kind == DepthKind::Level && encoding.range) {
        const double gain = encoding.full_scale() / (1 / encoding.range->z_near - 1 / encoding.range->z_far);
        return {gain, -gain / encoding.range->z_far};
    }
    throw InputError(fmt::format("a {} map gives no metres here: disparity needs a baseline, and levels a range",
                                 name_of(encoding.kind)));
}

}  // namespace

cv::Mat1f metres_of(const View& view) {
    if (!view.depth) throw InputError("the view has no depth");
    const DepthEncoding& encoding = view.depth->encoding;
    cv::Mat1f values = view.depth->values();
    if (encoding.kind == DepthKind::Depth) return values;
    const InverseLaw law = law_of(encoding, view.camera);
    for (float& value : values) value = static_cast<float>(law.gain / (value * encoding.scale - law.offset));
    return values;
}

DepthMap exact_depth_like(const View& view, const DepthEncoding& like) {
    // Floating-point levels run to 255 times their scale, whatever the bits of `like`.
    DepthEncoding encoding =
        make_encoding(like.kind, like.kind == DepthKind::Level ? like.full_scale() / 255 : like.scale);
    encoding.range = like.range;
    cv::Mat1f stored = metres_of(view);
    if (like.kind == DepthKind::Depth) {
        stored *= like.scale;
    } else {
        const InverseLaw law = law_of(encoding, view.camera);
        for (float& value : stored) value = static_cast<float>(law.gain / value + law.offset);
    }
    return DepthMap::from_stored(stored, encoding);
}

}  // namespace depthlens
