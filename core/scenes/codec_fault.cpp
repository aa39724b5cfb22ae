#include <cmath>

#include "core/base/error.h"
#include "core/scenes/faults.h"

namespace depthlens {
namespace {

DepthMap as_8_bit_levels(const DepthMap& map) {
    DepthEncoding encoding = make_encoding(DepthKind::Level, 1, 8);
    const cv::Mat1f inverse_depth = map.inverse_depth();
    double farthest = 0, nearest = map.encoding.full_scale() / map.encoding.scale;
    if (map.encoding.kind == DepthKind::Level) {
        encoding.range = map.encoding.range;
    } else {
        cv::minMaxLoc(inverse_depth, &farthest, &nearest, nullptr, nullptr, map.valid);
        if (nearest == farthest) nearest = farthest + 1;
        if (map.encoding.kind == DepthKind::Depth && farthest > 0) encoding.range = {1 / nearest, 1 / farthest};
    }
    cv::Mat1b levels;
    inverse_depth.convertTo(levels, CV_8U, 255 / (nearest - farthest), -255 * farthest / (nearest - farthest));
    levels.setTo(0, ~map.valid);
    return DepthMap::from_stored(cv::Mat1f(levels), encoding);
}

void quantise(cv::Mat1f block, float step) {
    cv::Mat1f coefficients;
    cv::dct(block, coefficients);
    // Codecs predict a block's mean from its neighbours, and so keep it well.
    const float mean = coefficients(0, 0);
    for (float& coefficient : coefficients) coefficient = step * std::round(coefficient / step);
    coefficients(0, 0) = mean;
    cv::idct(coefficients, block);
}

}  // namespace

DepthMap compressed_depth(const DepthMap& map, const BlockCodec& codec) {
    const int side = codec.block;
    if (side < 2 || side % 2 != 0 || !(codec.step > 0)) {
        throw InputError("a block codec needs an even block size and a positive step");
    }
    const DepthMap levels = as_8_bit_levels(map);
    const cv::Size size = map.size();
    cv::Mat1f padded;
    cv::copyMakeBorder(levels.stored, padded, 0, (side - size.height % side) % side, 0,
                       (side - size.width % side) % side, cv::BORDER_REPLICATE);
    for (int y = 0; y < padded.rows; y += side) {
        for (int x = 0; x < padded.cols; x += side)
            quantise(padded(cv::Rect(x, y, side, side)), static_cast<float>(codec.step));
    }
    cv::Mat1b decoded;
    padded(cv::Rect(cv::Point(), size)).convertTo(decoded, CV_8U);
    return DepthMap::from_stored(cv::Mat1f(decoded), levels.encoding);
}

}  // namespace depthlens
