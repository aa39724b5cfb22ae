#pragma once

#include "core/methods/coding/multiview/coded_group.h"

namespace depthlens {

/// One view's two streams, decoded.
class DecodedView {
public:
    /// Throws FormatError.
    DecodedView(const CodedView& coded, int view, const MultiviewHeader& header, const Context& context);

    bool empty() const { return textures_.empty(); }

    /// The base view, or a whole side view.
    CodecView whole_at(int frame, const Context& context) const;

    /// A side view of any kind. `sent` gets 255 for each pixel that is from its own streams.
    CodecView side_at(int frame, const CodecView& base, cv::Mat1b& sent, const Context& context) const;

    size_t texture_bytes(int frame) const { return empty() ? 0 : textures_[frame].bytes; }
    size_t depth_bytes(int frame) const { return empty() ? 0 : depths_[frame].bytes; }

private:
    int view_;
    MultiviewHeader header_;
    LevelScale scale_;
    DepthCurve curve_;
    cv::Mat1b uses_;
    cv::Mat3b shade_;
    std::vector<DecodedPicture> textures_, depths_;
};

/// Empty if there is none. Throws FormatError.
cv::Mat3b decode_shade(const CodedVideo& shade, const MultiviewHeader& header);

struct DecodedFrame {
    CodecViews views;             ///< without noise
    std::vector<cv::Mat1b> sent;  ///< for each, 255 where a pixel is from its own streams
};

class GroupDecoder {
public:
    /// Decodes the streams. Throws FormatError.
    GroupDecoder(MultiviewHeader header, const CodedGroup& group, const Context& context = {});

    /// `frame` counts from the group's start.
    DecodedFrame at(int frame, const Context& context = {}) const;

    /// The luma to add to one of the frame's views; empty without a noise layer.
    cv::Mat1f noise(int frame, int view, const cv::Mat1f& disparity, uint64_t seed) const;

    const DecodedView& streams(int view) const { return views_[view]; }

private:
    MultiviewHeader header_;
    std::vector<DecodedView> views_;

    std::vector<NoiseModel> noise_;
};

}  // namespace depthlens
