#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

std::optional<LayoutFacts> describe_virtual_kitti(const FirstPictures& pictures) {
    const std::string& place = pictures.depth.native();
    if (!matches(place, "*/depth/camera_[01]/depth_*.png") && !matches(place, "*vkitti*depthgt/*.png"))
        return std::nullopt;
    LayoutFacts facts{
        {.kind = DepthKind::Depth, .scale = 100, .reason = "Virtual KITTI's centimetres", .is_convention = true}};
    if (pictures.size == cv::Size(1242, 375)) {
        facts.camera = stated_camera(725.0087, 725.0087, 620.5, 187, pictures.size);
        facts.note = "The camera is Virtual KITTI's.";
    }
    // Its rows are: frame, camera, fx, fy, cx, cy.
    if (const Path path = found_above(pictures.depth, "intrinsic.txt", 3); !path.empty()) {
        for (const std::vector<double>& row : number_rows(path)) {
            if (row.size() != 6 || !(row[2] > 1 && row[3] > 1) || !cv::checkRange(row)) continue;
            facts.camera = {.fx = row[2], .fy = row[3], .cx = row[4], .cy = row[5]};
            facts.files = {path};
            facts.note = "intrinsic.txt: Virtual KITTI's camera.";
            break;
        }
    }
    constexpr double baseline = 0.532725;  // metres
    if (facts.camera) std::tie(facts.camera->baseline, facts.camera->in_metres) = std::pair(baseline, true);
    return facts;
}

}  // namespace

DataSetLayout virtual_kitti_layout() {
    return {describe_virtual_kitti};
}

}  // namespace depthlens
