#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

/// The benchmarks of 2015 and 2012. Each scene has two instants, and only the one that ends in _10 has a truth.
Recognition recognise_kitti_stereo(const Path& folder, InputSpec input) {
    for (const auto& [left, right, truth] :
         {std::tuple("image_2", "image_3", "disp_occ_0"), {"colored_0", "colored_1", "disp_occ"}}) {
        if (!is_folder(folder / left) || !is_folder(folder / truth)) continue;
        const Path frames = "%d_10.png";
        if (input.other_texture.empty() && is_folder(folder / right)) input.other_texture = folder / right / frames;
        if (!input.depth.empty() && input.truth.empty()) input.truth = folder / truth / frames;
        return with_pictures(std::move(input), folder / left / frames, folder / truth / frames,
                             "It is laid out as KITTI's stereo benchmark is.");
    }
    return {};
}

}  // namespace

DataSetLayout kitti_stereo_layout() {
    return {.recognise = recognise_kitti_stereo};
}

}  // namespace depthlens
