#include "core/io/cameras/sensor_region.h"

#include <algorithm>

namespace depthlens {

Camera as_delivered(Camera camera, cv::Rect region, cv::Size bin) {
    if (!region.empty()) {
        camera.cx -= region.x;
        camera.cy -= region.y;
        camera.size = region.size();
    }
    bin = {std::max(1, bin.width), std::max(1, bin.height)};
    const cv::Size binned(camera.size.width / bin.width, camera.size.height / bin.height);
    camera.size = bin;  // each bin becomes one pixel, and what is left over is dropped
    camera = camera.resized({1, 1});
    camera.size = binned;
    return camera;
}

}  // namespace depthlens
