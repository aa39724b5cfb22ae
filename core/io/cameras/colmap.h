#pragma once

#include <string>
#include <vector>

#include "core/base/files.h"
#include "core/data/camera.h"

namespace depthlens {

/// The posed camera of each picture of a COLMAP model, named as the picture is. `images` is the model's images.bin or
/// images.txt, beside which its cameras lie. A fisheye's distortion is left out. Throws InputError.
std::vector<Camera> read_colmap_model(const Path& images);

}  // namespace depthlens
