#pragma once

#include "core/methods/detection/observations.h"

namespace depthlens::train {

/// What has happened to a map.
enum class Damage {
    None,
    Estimated,
    Matched,
    Foreign,
    Network,
    Coded,
    Sensed,
    Timed,
    Upsampled,
    Resampled,
    Displaced,
    Speckled
};
inline constexpr std::array<std::string_view, 12> damage_names{"true",      "estimates", "matched",   "others",
                                                               "network",   "coded",     "sensed",    "time of flight",
                                                               "upsampled", "resampled", "displaced", "speckled"};

/// A depth map whose truth is known.
struct Example {
    std::string scene;
    std::string collection;  ///< the folder that the scene is in
    Damage damage = Damage::None;
    Texture texture;
    Texture side;         ///< the second view; may be empty
    double position = 1;  ///< of that view
    DepthMap depth;
    cv::Mat1f truth;  ///< as the depth's inverse depth
    cv::Mat1b known;  ///< where the truth is
    float least_tolerance = 0;
    DepthPtr recorded;                     ///< where the depth was smaller than the picture
    std::vector<FramePtr> earlier, later;  ///< the nearest first

    /// With another map of the same inverse depth.
    Example with(Damage new_damage, const DepthMap& new_depth) const;

    /// A larger error in inverse depth makes a pixel wrong.
    cv::Mat1f tolerance() const;

    /// 255 where the truth is known, and `map` is wrong or missing.
    cv::Mat1b errors_of(const DepthMap& map) const;

    FramePtr frame() const;

    /// As the detector gets them; with `densify`, as the correction does.
    Observations observations(const EvidenceOptions& options, bool densify = false) const;
};

DepthMap disparity_map(const cv::Mat1f& pixels);

}  // namespace depthlens::train
