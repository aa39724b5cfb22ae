#pragma once

#include "core/io/sources/track.h"

namespace depthlens {

/// A sensor's confidence maps. The first one decides which number stands for full confidence.
class ConfidenceTrack {
public:
    /// Throws InputError unless the maps are grey, and have the depth's shape.
    ConfidenceTrack(const Path& path, cv::Size depth_size, const std::string& stream = {});

    const Track& track() const { return track_; }
    double full_scale() const { return full_scale_; }

    /// At the depth's size, from 0 to 255.
    cv::Mat1b read(int entry) const;

private:
    cv::Mat1f numbers_of(int entry) const;

    Track track_;
    cv::Size depth_size_;
    double full_scale_ = 1;
};

}  // namespace depthlens
