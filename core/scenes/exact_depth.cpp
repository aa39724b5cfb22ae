#include "core/scenes/exact_depth.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/data/distance.h"

namespace depthlens {
namespace {

DistanceLaw law_of(const DepthEncoding& encoding, const Camera& camera) {
    if (const auto law = known_law(encoding, camera)) return *law;
    throw InputError(fmt::format("a {} map gives no metres here: disparity needs a baseline, and levels a range",
                                 name_of(encoding.kind)));
}

}  // namespace

cv::Mat1f metres_of(const View& view) {
    if (!view.depth) throw InputError("the view has no depth");
    return distances(*view.depth, law_of(view.depth->encoding, view.camera));
}

DepthMap exact_depth_like(const View& view, const DepthEncoding& like) {
    // Floating-point levels run to 255 times their scale, whatever the bits of `like`.
    DepthEncoding encoding =
        make_encoding(like.kind, like.kind == DepthKind::Level ? like.full_scale() / 255 : like.scale);
    encoding.range = like.range;
    cv::Mat1f stored = metres_of(view);
    if (!like.near_is_large()) {
        stored *= like.scale;
    } else {
        const DistanceLaw law = law_of(encoding, view.camera);
        for (float& value : stored) value = static_cast<float>(law.inverse_depth(value) * encoding.scale);
    }
    return DepthMap::from_stored(stored, encoding);
}

}  // namespace depthlens
