#include "core/io/sequence/name_roles.h"

#include <algorithm>

#include "core/model/text.h"

namespace depthlens {

NameRole role_in_name(std::string_view name) {
    const std::vector<std::string> words = words_of(name);
    const auto says = [&](std::initializer_list<std::string_view> any) {
        return std::find_first_of(words.begin(), words.end(), any.begin(), any.end()) != words.end();
    };
    if (says({"mask", "masks", "confidence", "conf", "label", "labels", "normal", "normals", "flow", "segmentation",
              "occlusions"}))
        return NameRole::Mask;
    if (says({"truth", "groundtruth", "gt"})) return NameRole::Truth;
    if (says({"depth", "depths", "depthmap", "disp", "disparity", "disparities", "dpt"})) return NameRole::Depth;
    if (says({"color", "colour", "colors", "rgb", "texture", "left", "right", "im", "img", "image", "images", "ir",
              "infrared", "cam", "view"}))
        return NameRole::Texture;
    return NameRole::None;
}

}  // namespace depthlens
