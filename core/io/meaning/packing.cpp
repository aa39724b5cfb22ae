#include "core/io/meaning/packing.h"

#include <algorithm>
#include <bit>

#include "core/geometry/flatness.h"

namespace depthlens {

cv::Mat1f unpacked(const cv::Mat1f& numbers, const Packing& packing) {
    if (packing == Packing()) return numbers;
    cv::Mat1f stored = numbers.clone();
    for (float& number : stored) {
        if (packing.order == BitOrder::RotatedByThree) number = std::rotr(cv::saturate_cast<uint16_t>(number), 3);
        number = static_cast<float>(packing.gain * number + packing.offset);
    }
    return stored;
}

DepthMap as_in_file(const DepthMap& depth) {
    const Packing& packing = depth.encoding.packing;
    if (packing == Packing()) return depth;
    DepthMap result{cv::Mat1f((depth.stored - packing.offset) / packing.gain), depth.valid, depth.encoding};
    if (auto& mark = result.encoding.invalid) *mark = (*mark - packing.offset) / packing.gain;
    result.encoding.bits = depth.encoding.bits_in_file();
    result.encoding.packing = {.order = packing.order};
    return result;
}

cv::Mat in_bit_order(const cv::Mat1f& numbers, int bits, BitOrder order) {
    if (order == BitOrder::RedGreenBlue) {
        cv::Mat3b picture(numbers.size());
        std::transform(numbers.begin(), numbers.end(), picture.begin(), [](float number) {
            const int whole = cvRound(number);
            return cv::Vec3b(whole >> 16 & 255, whole >> 8 & 255, whole & 255);
        });
        return picture;
    }
    cv::Mat samples;
    numbers.convertTo(samples, bits > 8 ? CV_16U : CV_8U);
    if (order == BitOrder::RotatedByThree) {
        for (uint16_t& sample : cv::Mat1w(samples)) sample = std::rotl(sample, 3);
    }
    return samples;
}

DepthMap map_of_kind(const cv::Mat1f& numbers, DepthKind kind) {
    DepthEncoding encoding = make_encoding(kind);
    if (kind == DepthKind::Affine) encoding.packing.offset = affine_shift(numbers);
    return DepthMap::from_stored(unpacked(numbers, encoding.packing), encoding);
}

cv::Mat1f plain_values(const DepthMap& depth) {
    const DepthEncoding& encoding = depth.encoding;
    const double gain = encoding.kind == DepthKind::Level ? 255 * encoding.scale / encoding.full_scale() : 1;
    const double shift = encoding.kind == DepthKind::Affine ? encoding.packing.offset / encoding.scale : 0;
    return depth.values() * gain - shift;
}

}  // namespace depthlens
