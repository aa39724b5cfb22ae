#include "core/io/cameras/readers.h"

#include <array>
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {

Reading read_middlebury(const Source& source) {
    const Fields fields = named_lines(source.path, source.text, "=");
    if (!fields.has("cam0") && !fields.has("doffs")) return std::nullopt;

    const double baseline = fields["baseline"].number() / 1000;
    if (baseline < 1e-9) fields["baseline"].fail("this must be a positive number of millimetres");
    CameraFile file{"Middlebury calibration"};
    std::array pair{pinhole(fields["cam0"]), pinhole(fields["cam1"])};
    pair[0].name = "cam0";
    pair[1].name = "cam1";
    pair[1].camera_from_world(0, 3) = -baseline;
    const double offset = fields.has("doffs") ? fields["doffs"].number() : pair[1].cx - pair[0].cx;
    for (Camera& camera : pair) {
        if (fields.has("width") || fields.has("height")) camera.size = size_of(fields["width"], fields["height"]);
        camera.baseline = baseline;
        camera.disparity_offset = offset;
        camera.in_metres = true;
        file.records.push_back({.camera = camera, .kind = DepthKind::Disparity});
    }
    return file;
}

}  // namespace depthlens::cameras
