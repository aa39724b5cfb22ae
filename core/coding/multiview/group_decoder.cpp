#include "core/coding/multiview/group_decoder.h"

#include "core/coding/multiview/side_blocks.h"
#include "core/refine/two_stage_filter.h"

namespace depthlens {

DecodedView::DecodedView(const CodedView& coded, int view, const MultiviewHeader& header, const Context& context)
    : scale_(coded.scale),
      curve_(coded.curve()),
      camera_(header.rig.views[view]),
      sharpens_(header.sharpens_depth),
      textures_(decode_video(coded.texture, VideoStandard::Hevc, header.size, CV_8UC3, context)),
      depths_(decode_video(coded.depth, VideoStandard::Hevc, header.size, CV_8U, context)) {}

CodecView DecodedView::at(int frame, const Context& context) const {
    cv::Mat1f levels = curve_.levels_of(depths_[frame].samples);
    if (sharpens_) {
        const DepthMap blurred = DepthMap::from_stored(levels, make_encoding(DepthKind::Level, 1, 8));
        levels = two_stage_filter(blurred, Segmentation::OtsuMedian, {.radius = 3}, context).depth.stored;
    }
    return {textures_[frame].samples, scale_.nearness_of(levels) * camera_.gain + camera_.offset};
}

GroupDecoder::GroupDecoder(MultiviewHeader header, const CodedGroup& group, const Context& context)
    : header_(std::move(header)) {
    for (int i = 0; i < std::ssize(group.views); ++i) {
        views_.emplace_back(group.views[i], i, header_, Context{context.stop});
        uses_.push_back(group.views[i].uses);
    }
    for (const DecodedPicture& energy :
         decode_video(group.noise_energy, VideoStandard::Hevc, blocks_in(header_.size, noise_block), CV_8U))
        noise_.push_back({energy.samples, group.envelopes[noise_.size()]});
}

DecodedFrame GroupDecoder::at(int frame, const Context& context) const {
    DecodedFrame decoded;
    for (int i = 0; i < std::ssize(views_); ++i) {
        if (uses_[i].empty()) {
            decoded.views.push_back(views_[i].at(frame, context));
            decoded.sent.emplace_back(header_.size, 255);
            continue;
        }
        const SynthesizedView predicted = predict_side(decoded.views[0], header_.rig, i, context);
        CodecView& side = decoded.views.emplace_back(CodecView{predicted.picture, predicted.disparity});
        const cv::Mat1b& sent = decoded.sent.emplace_back(sent_pixels(uses_[i], header_.block, predicted.holes));
        if (views_[i].empty()) continue;
        const CodecView own = views_[i].at(frame, context);
        own.picture.copyTo(side.picture, sent);
        own.disparity.copyTo(side.disparity, sent);
    }
    return decoded;
}

cv::Mat1f GroupDecoder::noise(int frame, int view, const cv::Mat1f& disparity, uint64_t seed) const {
    return noise_.empty() ? cv::Mat1f() : noise_like(noise_[frame], header_.rig, view, disparity, seed);
}

}  // namespace depthlens
