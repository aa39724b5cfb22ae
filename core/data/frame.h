#pragma once

#include <any>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/data/camera.h"
#include "core/data/depth_map.h"

namespace depthlens {

using Texture = cv::Mat3b;  ///< blue, green, red
using TexturePtr = std::shared_ptr<const Texture>;
using DepthPtr = std::shared_ptr<const DepthMap>;

/// Depth as its camera recorded it.
struct RecordedDepth {
    DepthPtr map;
    Camera camera;
    std::optional<double> time;  ///< seconds
    cv::Mat1f numbers;           ///< the file's own, where they had to be converted to become the map's
};

enum class MapRole {
    Truth,
    Unregistered,  ///< the recorded depth merely stretched over the picture, where it came from another camera
    FurtherDepth,  ///< to compare with the view's own; null in a frame that lacks it
    Region,        ///< the user's mask of the pixels that count
    Mask,          ///< a data set's region for scoring against the truth
    Rendering,     ///< a virtual view that the user made from this one
};

/// Something more that belongs to a view, and has its size. The role says which of the three it holds.
struct NamedMap {
    MapRole role = MapRole::Truth;
    std::string name;
    DepthPtr depth;
    cv::Mat1b mask;
    TexturePtr picture;
};

/// One camera at one instant. Either picture may be absent; where both are there, they have one size.
struct View {
    TexturePtr texture;
    DepthPtr depth;  ///< registered to the texture
    Camera camera;   ///< the lens and the pose

    /// Unless its pose is calibrated, a side view is rectified, and sees a point at x - position * disparity.
    double position = 0;
    bool is_calibrated = false;

    /// Camera from world, where a trajectory follows the camera through a sequence. `camera` keeps the rig's own frame.
    std::optional<cv::Matx34d> pose;

    /// The sensor's or the network's own confidence in `depth`, from 0 for none to 255; empty if it gave none.
    cv::Mat1b sensor_confidence;

    std::optional<double> time;  ///< seconds, on the input's own clock
    RecordedDepth recorded;  ///< before it was brought to the texture's pixels; empty for generated or decoded depth
    std::string depth_name;
    std::vector<NamedMap> maps;

    /// The first of this role; an empty one if there is none.
    const NamedMap& map(MapRole role) const;
    std::vector<NamedMap> maps_of(MapRole role) const;

    /// The number that the depth's file holds for a pixel; for a registered map, the stored number.
    float number_in_file(cv::Point pixel) const;
    /// Whether the depth was reprojected from a camera of its own.
    bool is_registered() const { return map(MapRole::Unregistered).depth != nullptr; }
};

/// Another way to read the depth's file, which the evidence does not rule out.
struct Doubt {
    std::string sentence;
    std::string remedy;           ///< such as "Read as disparity"
    EncodingOverrides overrides;  ///< all that gives that reading
};

/// What a note on the input is about.
enum class NoteTopic { Files, Frames, Numbers, Camera };

/// One instant of the input. Frames are shared between threads and never changed.
struct Frame {
    std::vector<View> views = std::vector<View>(1);  ///< at least one; methods work on the first
    std::vector<std::string> notes;  ///< what was guessed or adapted in reading it, a sentence each, for the user
    std::any source_record;          ///< what else its kind of source knows of it
    std::vector<Doubt> doubts;       ///< the gravest first
    std::map<std::string, NoteTopic> note_topics;  ///< by note; one that is not here is about the files

    const View& first() const { return views.front(); }
    View& first() { return views.front(); }
    std::span<const View> sides() const { return std::span(views).subspan(1); }

    /// An empty view past the end of the list.
    const View& view(size_t index) const;

    const DepthPtr& truth() const { return first().map(MapRole::Truth).depth; }
    const cv::Mat1b& region() const { return first().map(MapRole::Region).mask; }
    cv::Size size() const { return first().depth ? first().depth->size() : first().texture->size(); }
};

using FramePtr = std::shared_ptr<const Frame>;

}  // namespace depthlens
