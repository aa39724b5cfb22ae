#pragma once

#include "core/io/multiview_file.h"
#include "core/model/frame_source.h"

namespace depthlens {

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

/// The decoded frames of a file. Throws InputError.
FrameSourcePtr open_multiview(const Path& path);

}  // namespace depthlens
