#include "core/methods/coding/multiview/group_decoder.h"

#include "core/methods/coding/multiview/side_blocks.h"
#include "core/methods/coding/multiview/version_1.h"

namespace depthlens {

cv::Mat3b decode_shade(const CodedVideo& shade, const MultiviewHeader& header) {
    if (shade.empty()) return {};
    return decode_video(shade, VideoStandard::Hevc, blocks_in(header.size, header.block), CV_8UC3).front().samples;
}

DecodedView::DecodedView(const CodedView& coded, int view, const MultiviewHeader& header, const Context& context)
    : view_(view),
      header_(header),
      scale_(coded.scale),
      curve_(coded.curve()),
      uses_(coded.uses),
      shade_(decode_shade(coded.shade, header)),
      textures_(decode_video(coded.texture, VideoStandard::Hevc, header.size, CV_8UC3, context)),
      depths_(decode_video(coded.depth, VideoStandard::Hevc, header.size, CV_8U, context)) {}

CodecView DecodedView::whole_at(int frame, const Context& context) const {
    cv::Mat1f levels = curve_.levels_of(depths_[frame].samples);
    if (header_.sharpens_depth) {
        const DepthMap blurred = DepthMap::from_stored(levels, make_encoding(DepthKind::Level, 1, 8));
        levels = two_stage_filter(blurred, dlmv_1::segmentation, dlmv_1::sharpening, context).depth.stored;
    }
    const CodedCamera& camera = header_.rig.views[view_];
    return {textures_[frame].samples, scale_.inverse_depth_of(levels) * camera.gain + camera.offset};
}

CodecView DecodedView::side_at(int frame, const CodecView& base, cv::Mat1b& sent, const Context& context) const {
    if (uses_.empty()) {
        sent = cv::Mat1b(header_.size, 255);
        return whole_at(frame, context);
    }
    SynthesizedView side = predict_side(base, header_.rig, view_, context);
    add_shade(side.picture, shade_);
    sent = sent_pixels(uses_, header_.block, side.holes);
    if (!empty()) {
        const CodecView own = whole_at(frame, context);
        own.picture.copyTo(side.picture, sent);
        own.disparity.copyTo(side.disparity, sent);
    }
    return {side.picture, side.disparity};
}

GroupDecoder::GroupDecoder(MultiviewHeader header, const CodedGroup& group, const Context& context)
    : header_(std::move(header)) {
    for (int i = 0; i < std::ssize(group.views); ++i)
        views_.emplace_back(group.views[i], i, header_, Context{context.stop});
    for (const DecodedPicture& energy :
         decode_video(group.noise_energy, VideoStandard::Hevc, blocks_in(header_.size, noise_block), CV_8U))
        noise_.push_back({energy.samples, group.envelopes[noise_.size()]});
}

DecodedFrame GroupDecoder::at(int frame, const Context& context) const {
    DecodedFrame decoded{{views_[0].whole_at(frame, context)}, {cv::Mat1b(header_.size, 255)}};
    for (size_t i = 1; i < views_.size(); ++i)
        decoded.views.push_back(views_[i].side_at(frame, decoded.views[0], decoded.sent.emplace_back(), context));
    return decoded;
}

cv::Mat1f GroupDecoder::noise(int frame, int view, const cv::Mat1f& disparity, uint64_t seed) const {
    return noise_.empty() ? cv::Mat1f() : noise_like(noise_[frame], header_.rig, view, disparity, seed);
}

}  // namespace depthlens
