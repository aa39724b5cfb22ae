#include "core/methods/coding/depth_round_trip.h"

#include "core/geometry/holes.h"
#include "core/methods/truth/view_fidelity.h"
#include "core/methods/two_stage/two_stage_filter.h"

namespace depthlens {
namespace {

ValueRange steady_range(std::span<const DepthPtr> maps, const DepthMap& sample) {
    ValueRange range = full_range(sample.inverse_depth(), sample.valid);
    if (range.span() > 0) {
        // A sample misses the very nearest and farthest pixels.
        const double margin = 0.02 * range.span();
        range = {range.low - std::min(margin, std::abs(range.low) / 2), range.high + margin};
    }
    for (const DepthPtr& map : maps) range = joined(range, full_range(map->inverse_depth(), map->valid));
    return range;
}

}  // namespace

DepthLevels::DepthLevels(std::span<const DepthPtr> maps, const DepthMap& sample)
    : scale(LevelScale::for_encoding(maps.front()->encoding, steady_range(maps, sample))) {
    constexpr float least_step = 4;  // levels
    for (const DepthPtr& map : maps) {
        cv::Mat1f& levels = pictures.emplace_back(scale.levels_of(map->inverse_depth()));
        bridge_holes(levels, map->valid, least_step);
        mean += cv::mean(levels)[0] / static_cast<double>(maps.size());
    }
}

DepthRoundTrip::DepthRoundTrip(std::span<const DepthPtr> maps, const DepthMap& sample,
                               const DepthCodingOptions& options, const Context& context)
    : encoding_(maps.front()->encoding) {
    const DepthLevels levels(maps, sample);
    scale_ = levels.scale;
    if (!options.law_only_when_near || levels.mean >= least_mean_level) curve_ = options.curve();
    std::vector<cv::Mat> pictures;
    for (const cv::Mat1f& picture : levels.pictures)
        pictures.push_back(curve_.samples_of(picture, options.ten_bits ? 10 : 8));
    stream_ = encode_video(pictures, {options.standard, options.qp}, context.part(0, 0.9));
    pictures_ = decode_video(stream_, options.standard, pictures[0].size(), pictures[0].type(), context.part(0.9, 1));
    for (size_t i = 0; i < pictures.size(); ++i) {
        cv::Mat1f error;
        cv::subtract(pictures_[i].samples, pictures[i], error, cv::noArray(), CV_32F);
        error *= options.ten_bits ? 255.0 / 1023 : 1;
        error.setTo(NAN, ~maps[i]->valid);
        sample_psnrs_.push_back(psnr_of_error(error));
    }
}

DepthMap DepthRoundTrip::decoded(int index) const {
    return depth_from_inverse_depth(scale_.inverse_depth_of(curve_.levels_of(pictures_[index].samples)), encoding_);
}

cv::Mat1f DepthRoundTrip::error_of(const DepthMap& changed, const DepthMap& original) const {
    cv::Mat1f error = (changed.inverse_depth() - original.inverse_depth()) * scale_.gain;
    error.setTo(NAN, ~original.valid);
    return error;
}

DepthMap post_filtered(DepthMap decoded, const DepthCodingOptions& options, const Context& context) {
    if (options.filter == PostFilter::None) return decoded;
    constexpr Segmentation variants[] = {Segmentation::MeanMean, Segmentation::MeanMedian, Segmentation::OtsuMedian};
    const int radius = options.radius > 0 ? options.radius : (options.qp < 34 ? 4 : 8);
    return two_stage_filter(decoded, variants[static_cast<int>(options.filter) - 1], {.radius = radius}, context).depth;
}

}  // namespace depthlens
