#pragma once

#include "core/io/sources/encoding_guess.h"
#include "core/io/sources/track.h"

namespace depthlens {

/// A track of depth maps. What its numbers mean is worked out once, from the first usable frame, and holds for all.
class DepthTrack {
public:
    /// Throws InputError.
    DepthTrack(const Path& path, const RawLayout& layout);

    const Track& track() const { return track_; }

    /// The first usable frame's size and sample width.
    cv::Size size() const { return sample_.samples.size(); }
    int bits() const { return sample_.bits; }

    /// `known` holds what other files say of the numbers. The user's overrides come before it, and it before a guess.
    void decide_encoding(const EncodingOverrides& overrides, const KnownEncoding& known,
                         std::vector<std::string>& notes);
    const DepthEncoding& encoding() const { return encoding_; }

    DepthMap read(int index) const;

private:
    Raster read_grey(int index) const;
    cv::Mat1f stored_of(const Raster& raster) const;

    Track track_;
    int sample_index_ = 0;
    Raster sample_;
    DepthEncoding encoding_;
    bool swapped_ = false;
    bool flipped_ = false;
    bool kinect_codes_ = false;
};

}  // namespace depthlens
