#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/data/camera.h"
#include "core/data/depth_map.h"

namespace depthlens {

struct CodingRecord;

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

struct NamedDepth {
    std::string name;
    DepthPtr depth;  ///< null in a frame that lacks it
};

/// One instant of the input. Frames are shared between threads and never changed.
struct Frame {
    View view;
    View other;  ///< a second camera's; usually absent

    /// Unless its camera is calibrated, the second view is rectified, and sees a point at x - other_position *
    /// disparity.
    double other_position = 1;
    bool other_is_calibrated = false;

    TexturePtr third_texture;  ///< a further rectified view; usually absent
    DepthPtr third_depth;
    double third_position = -1;

    TexturePtr synthesized;  ///< a virtual view that the user rendered; usually absent

    std::vector<NamedDepth> rivals;  ///< further depth maps of the first view, to compare with its own
    std::string depth_name;          ///< that of its own, among them

    DepthPtr truth;             ///< may be absent
    cv::Mat1b boundary_region;  ///< the user's region for the boundary rate; may be empty

    std::vector<NamedMask> masks;  ///< regions for scoring against the truth

    std::shared_ptr<const CodingRecord> coding;  ///< of a frame from a multiview file
    bool spans_sequence = false;                 ///< no other frame's depth reaches notably nearer or farther

    /// What was guessed or adapted in reading it, a sentence each, for the user.
    std::vector<std::string> notes;

    /// The first, the second and, if it has a picture, the third.
    std::vector<View> views() const {
        std::vector<View> all{view, other};
        if (third_texture) all.push_back({third_texture, third_depth, view.camera});
        return all;
    }

    cv::Size size() const { return view.depth ? view.depth->size() : view.texture->size(); }
};

using FramePtr = std::shared_ptr<const Frame>;

}  // namespace depthlens
