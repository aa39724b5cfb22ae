#include "core/io/cameras/readers.h"

#include <fmt/format.h>
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {
namespace {

std::optional<Camera> rectified_camera(const Fields& fields, int index) {
    const Field* field = fields.find({fmt::format("P_rect_0{}", index), fmt::format("P{}", index)});
    if (field == nullptr) return std::nullopt;
    Camera camera = projecting(*field);
    if (const Field* size = fields.find({fmt::format("S_rect_0{}", index)})) camera.size = size_of(*size);
    camera.name = fmt::format("cam{}", index);
    camera.in_metres = true;
    return camera;
}

}  // namespace

Reading read_kitti(const Source& source) {
    const Fields fields = named_lines(source.path, source.text, ":");
    // In the lens models of YAML files, p1 and p2 are single coefficients.
    const bool object_style =
        fields.has("P0") || fields.has("P3") || (fields.has("P2") && split(fields["P2"].text).size() > 4);
    if (!object_style && fields.names_starting("p_rect_0").empty()) return std::nullopt;

    CameraFile file{"KITTI calibration"};
    for (const int left_index : {2, 0}) {  // the colour pair, then the grey one
        auto left = rectified_camera(fields, left_index), right = rectified_camera(fields, left_index + 1);
        if (left && right) {
            const double baseline = left->camera_from_world(0, 3) - right->camera_from_world(0, 3);
            if (baseline > 1e-9) left->baseline = right->baseline = baseline;
            left->disparity_offset = right->disparity_offset = right->cx - left->cx;
        }
        if (left) file.records.push_back({.camera = *left, .scale = 256, .bits = 16});
        if (right) file.records.push_back({.camera = *right, .scale = 256, .bits = 16});
    }
    return file.records.empty() ? Reading() : file;
}

}  // namespace depthlens::cameras
