#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/model/camera.h"
#include "core/model/depth_map.h"

namespace depthlens {

using Texture = cv::Mat3b;  ///< blue, green, red
using TexturePtr = std::shared_ptr<const Texture>;
using DepthPtr = std::shared_ptr<const DepthMap>;

/// What one camera recorded. Either picture may be absent; where both are there, they have one size.
struct View {
    TexturePtr texture;
    DepthPtr depth;
    Camera camera;
};

struct NamedMask {
    std::string name;
    cv::Mat1b pixels;
};

/// One instant of the input. Frames are shared between threads and never changed.
struct Frame {
    View view;
    View other;  ///< a second camera's; usually absent

    /// Unless its camera is calibrated, the second view is rectified, and sees a point at x - other_position *
    /// disparity.
    double other_position = 1;
    bool other_is_calibrated = false;

    TexturePtr third_texture;  ///< a further rectified view, for stereo; usually absent
    double third_position = -1;

    TexturePtr synthesized;  ///< a virtual view that the user rendered; usually absent

    DepthPtr truth;             ///< may be absent
    cv::Mat1b boundary_region;  ///< the user's region for the boundary rate; may be empty

    std::vector<NamedMask> masks;  ///< regions for scoring against the truth

    /// What was guessed or adapted in reading it, a sentence each, for the user.
    std::vector<std::string> notes;

    cv::Size size() const { return view.depth ? view.depth->size() : view.texture->size(); }
};

using FramePtr = std::shared_ptr<const Frame>;

}  // namespace depthlens
