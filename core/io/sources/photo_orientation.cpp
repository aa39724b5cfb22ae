#include "core/io/sources/photo_orientation.h"

#include "core/io/formats/raster_conversion.h"
#include "core/io/meaning/picture_evidence.h"
#include "core/io/sources/sidecars.h"

namespace depthlens {

Texture oriented_like_its_depth(const Raster& photo, const std::function<cv::Mat1f()>& depth,
                                std::vector<std::string>& notes) {
    Texture stored = to_texture(photo);
    if (photo.orientation == 1) return stored;
    Texture turned = upright(stored, photo.orientation);
    const cv::Mat1f numbers = depth ? depth() : cv::Mat1f();
    if (numbers.empty() || !same_shape(stored.size(), numbers.size())) return turned;
    if (same_shape(turned.size(), numbers.size()) &&
        edge_agreement(numbers, turned) > edge_agreement(numbers, stored) + 0.02)
        return turned;
    notes.emplace_back("The photo's orientation tag is not applied, so that it stays as its depth is.");
    return stored;
}

}  // namespace depthlens
