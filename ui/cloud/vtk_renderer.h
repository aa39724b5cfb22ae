#pragma once

#include <memory>

#include "core/drawing/cloud_raster.h"

class QOffscreenSurface;

namespace depthlens::ui {

/// All of VTK. It draws off screen, so that a slow software renderer holds up a worker and not the window,
/// and so that the window needs no OpenGL. Make, use and destroy it on one thread.
class VtkRenderer {
public:
    /// Throws InputError if there is no OpenGL 3.2.
    explicit VtkRenderer(QOffscreenSurface& surface);
    ~VtkRenderer();

    /// The last two clouds stay on the graphics card.
    CloudRaster render(const CloudShot& shot);

    /// How many points it can draw in a fraction of a second.
    double comfortable_points() const;

    /// Call it on the window's thread.
    static std::unique_ptr<QOffscreenSurface> make_surface();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace depthlens::ui
