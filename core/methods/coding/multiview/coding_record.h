#pragma once

#include <array>

#include "core/data/frame.h"

namespace depthlens {

/// Where a file's bytes went.
struct StreamSizes {
    struct OfView {
        size_t texture = 0, depth = 0;
    };

    std::vector<OfView> views;
    size_t block_maps = 0, noise = 0, total = 0;  ///< the rest of the total is headers
};

/// What a decoded frame was made of.
struct CodingRecord {
    struct OfView {
        TexturePtr without_noise;
        cv::Mat1f noise;  ///< empty without a noise layer
        cv::Mat1b sent;   ///< 255 for each pixel that the file holds
        StreamSizes::OfView bytes;
    };

    std::vector<OfView> views;
    StreamSizes whole_file;
};

inline constexpr std::array<std::string_view, 3> coded_view_names{"Base", "Second", "Third"};

/// Null unless the frame is from a multiview file.
inline const CodingRecord* coding_record_of(const Frame& frame) {
    return std::any_cast<CodingRecord>(&frame.source_record);
}

}  // namespace depthlens
