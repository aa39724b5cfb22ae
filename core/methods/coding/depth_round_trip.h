#pragma once

#include "core/data/frame.h"
#include "core/methods/coding/depth_coding_options.h"
#include "core/methods/coding/level_scale.h"

namespace depthlens {

/// Depth maps of one size and encoding as a codec takes them: as levels, and with their holes bridged.
struct DepthLevels {
    /// `sample` holds values from all over the sequence, so that a level means the same in every group if it can.
    DepthLevels(std::span<const DepthPtr> maps, const DepthMap& sample);

    LevelScale scale;
    std::vector<cv::Mat1f> pictures;
    double mean = 0;
};

/// A group of depth maps after a real codec.
class DepthRoundTrip {
public:
    /// The first two are as for DepthLevels. Throws InputError.
    DepthRoundTrip(std::span<const DepthPtr> maps, const DepthMap& sample, const DepthCodingOptions& options,
                   const Context& context = {});

    DepthMap decoded(int index) const;

    /// An intra frame's include the stream's headers.
    double bits(int index) const { return 8.0 * static_cast<double>(pictures_[index].bytes); }

    /// The PSNR that a codec reports: of its own samples, before they are bent back.
    double sample_psnr(int index) const { return sample_psnrs_[index]; }

    const CodedVideo& stream() const { return stream_; }

    bool is_nonlinear() const { return curve_.law != DepthLaw::Linear; }

    /// `changed` less `original`, in levels; NaN where the original is missing.
    cv::Mat1f error_of(const DepthMap& changed, const DepthMap& original) const;

private:
    DepthEncoding encoding_;
    LevelScale scale_;
    DepthCurve curve_;

    CodedVideo stream_;
    std::vector<DecodedPicture> pictures_;
    std::vector<double> sample_psnrs_;
};

/// The decoded map after the options' filter, if they name one.
DepthMap post_filtered(DepthMap decoded, const DepthCodingOptions& options, const Context& context = {});

}  // namespace depthlens
