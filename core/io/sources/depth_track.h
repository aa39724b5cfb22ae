#pragma once

#include "core/data/frame.h"
#include "core/io/meaning/known_encoding.h"
#include "core/io/sources/track.h"

namespace depthlens {

/// A track of depth maps. What its numbers mean is worked out once, from the first usable frame, and holds for all,
/// unless each of its files states its own.
class DepthTrack {
public:
    /// Throws InputError.
    DepthTrack(const Path& path, const RawLayout& layout, StreamWish wish = {});

    const Track& track() const { return track_; }
    /// The first usable frame: its place, its size, its sample width, and its numbers with NaN for 0.
    int sample_index() const { return sample_index_; }
    cv::Size size() const { return sample_.samples.size(); }
    int bits() const { return sample_.bits; }
    cv::Mat1f sample_numbers() const;

    /// What its own file, or the description that DepthLens saved with it, says of the numbers.
    KnownEncoding stated() const;

    /// What goes with the first usable frame.
    struct Surroundings {
        TexturePtr texture;  ///< null unless it shows the depth's own view
        Camera camera;       ///< an assumed one gets the focal length that distances along the ray imply
    };

    /// `known` holds what other files say of the numbers. The user's overrides come before it, and it before a guess.
    /// Gives the other readings that stay open.
    std::vector<Doubt> decide_encoding(const EncodingOverrides& overrides, const KnownEncoding& known,
                                       Surroundings& surroundings, std::vector<std::string>& notes);
    const DepthEncoding& encoding() const { return encoding_; }

    /// Leaves the camera to the caller. Throws InputError, also for another size unless that `may_differ`.
    RecordedDepth read(int index, bool may_differ = false) const;

private:
    Raster numbers_in(const Raster& raster, int index) const;
    cv::Mat1f upright_numbers(const Raster& raster) const;
    std::string name() const;
    void decide_rows(const KnownEncoding& known, const Texture* texture, std::vector<std::string>& notes,
                     std::vector<Doubt>& doubts);
    void decide_ray(const KnownEncoding& known, const DepthMap& sample, Camera& camera, std::vector<std::string>& notes,
                    std::vector<Doubt>& doubts);

    Track track_;
    int sample_index_ = 0;
    Raster sample_;
    EncodingOverrides overrides_;
    DepthEncoding encoding_;
    bool swapped_ = false;
    bool flipped_ = false;
    bool kinect_codes_ = false;
    bool colour_bytes_ = false;
    std::optional<Camera> ray_camera_;  ///< where distances count along the ray
};

}  // namespace depthlens
