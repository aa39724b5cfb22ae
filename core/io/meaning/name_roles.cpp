#include "core/io/meaning/name_roles.h"

#include <algorithm>

#include "core/base/text.h"

namespace depthlens {

bool has_word(std::string_view name, std::initializer_list<std::string_view> any) {
    const std::vector<std::string> words = words_of(name);
    return std::find_first_of(words.begin(), words.end(), any.begin(), any.end()) != words.end();
}

bool names_colour(std::string_view name) {
    return has_word(name, {"color", "colour", "colors", "rgb", "texture"});
}

bool names_confidence(std::string_view name) {
    return has_word(name, {"confidence", "conf"}) && !has_word(name, {"pfm"});
}

NameRole role_in_name(std::string_view name) {
    if (has_word(name, {"mask", "masks", "confidence", "conf", "label", "labels", "normal", "normals", "flow",
                        "segmentation", "occlusions", "semantic", "instance", "instances"}))
        return NameRole::Mask;
    if (has_word(name, {"velodyne"})) return NameRole::Depth;
    if (has_word(name, {"truth", "groundtruth", "gt"})) return NameRole::Truth;
    if (has_word(name, {"depth", "depths", "depthmap", "disp", "disparity", "disparities", "dpt", "lidar", "distance"}))
        return NameRole::Depth;
    if (names_colour(name) ||
        has_word(name, {"left", "right", "im", "img", "image", "images", "ir", "infrared", "cam", "view"}))
        return NameRole::Texture;
    return NameRole::None;
}

bool names_ray_distance(std::string_view name) {
    return has_word(name, {"distance", "euclidean", "ray", "radial"}) && !has_word(name, {"plane", "planar", "z"});
}

}  // namespace depthlens
