#include "core/io/cameras/readers.h"

#include "core/io/cameras/parts.h"

namespace depthlens::cameras {

Reading read_plain(const Fields& fields) {
    if (!fields.has("fx")) return std::nullopt;
    const double cx = fields[fields.has("ppx") ? "ppx" : "cx"].number(),
                 cy = fields[fields.has("ppy") ? "ppy" : "cy"].number();
    Camera camera = pinhole(fields["fx"], fields["fx"].number(), fields["fy"].number(), cx, cy);
    for (const auto& [width, height] :
         {std::pair{"xres", "yres"}, {"w", "h"}, {"image_width", "image_height"}, {"width", "height"}}) {
        if (fields.has(width)) camera.size = size_of(fields[width], fields[height]);
    }
    if (const Field* name = fields.find({"camera_name", "name"})) camera.name = name->text;
    if (fields.has("k1") && fields.has("k2")) {
        for (const char* name : {"k1", "k2", "p1", "p2", "k3"})
            camera.distortion.push_back(fields.has(name) ? fields[name].number() : 0);
    }
    return CameraFile{"Plain intrinsics", {{camera}}};
}

}  // namespace depthlens::cameras
