#pragma once

#include "core/base/files.h"
#include "core/data/frame.h"

namespace depthlens::train {

/// What has happened to a map.
enum class Damage { None, Estimated, Matched, Foreign, Coded, Sensed, Resampled, Displaced, Speckled };
inline constexpr std::array<std::string_view, 9> damage_names{"true",   "estimates", "matched",   "others",  "coded",
                                                              "sensed", "resampled", "displaced", "speckled"};

/// A depth map whose truth is known.
struct Example {
    std::string scene;
    Damage damage = Damage::None;
    Texture texture;
    DepthMap depth;
    cv::Mat1f truth;      ///< as the depth's inverse depth
    cv::Mat1b known;      ///< where the truth is
    float tolerance = 1;  ///< a larger error in inverse depth makes a pixel wrong

    /// With another map of the same inverse depth.
    Example with(Damage new_damage, const DepthMap& new_depth) const;

    /// 255 where the truth is known, and `map` is wrong or missing.
    cv::Mat1b errors_of(const DepthMap& map) const;
};

/// The folders in `collection` that have a scene.json, sorted. Throws InputError if there is none.
std::vector<Path> scene_folders(const Path& collection);

/// The maps in a scene's folder, and damaged copies of its truth. They depend only on the scene and the seed.
std::vector<Example> examples_in(const Path& folder, unsigned seed);

/// The same for a generated room.
std::vector<Example> rendered_examples(unsigned seed);

}  // namespace depthlens::train
