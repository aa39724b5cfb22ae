#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/files.h"
#include "core/data/camera.h"
#include "core/io/meaning/known_encoding.h"

namespace depthlens {

/// What DepthLens saves inside a PNG of depth, and beside a sequence, so that it opens again as what it was.
struct DepthDescription {
    struct Entry {
        std::string file;  ///< empty for a frame inside one file
        int64_t number = 0;
        std::optional<double> seconds;
        std::optional<cv::Matx34d> pose;  ///< camera from world
        std::optional<Camera> camera;     ///< where the frames have no common one
    };

    DepthEncoding encoding;  ///< its mark for a missing pixel is the number in the file
    std::optional<Camera> camera;
    std::vector<Entry> frames;
    std::optional<uint64_t> bytes;  ///< of a video, so that the description lapses when another program replaces it

    KnownEncoding known() const;
};

inline constexpr std::string_view description_ending = "depthlens.json", description_keyword = "DepthLens";

/// Where the description of the files that begin with `prefix` lies: in their folder, or beside it.
Path description_path(const Path& folder, std::string_view prefix, bool is_beside);

/// Open3D reads it as a camera's intrinsics.
std::string text_of(const DepthDescription& description);

/// The description that speaks of this file, and the file that holds it. Throws InputError if there is one and it is
/// damaged.
std::optional<std::pair<DepthDescription, Path>> description_of(const Path& file);

}  // namespace depthlens
