#include "core/studies/rate/stretch.h"

#include <algorithm>

#include "core/methods/misalignment/inspection.h"
#include "core/methods/synthesis/synthesis.h"
#include "core/methods/truth/view_fidelity.h"
#include "core/methods/vqm/methods.h"

namespace depthlens {

int end_of_stretch(int first, int count, int period) {
    const int length = period * ((8 + period - 1) / period);
    return first + length + 1 >= count ? count : first + length;
}

CodedTrack::CodedTrack(std::vector<DepthPtr> maps, const DepthMap& sample, const DepthCodingOptions& options,
                       const Context& context)
    : maps_(std::move(maps)), length_(options.group_length()) {
    for (size_t first = 0; first < maps_.size(); first += length_)
        groups_.emplace_back(std::span(maps_).subspan(first, std::min<size_t>(length_, maps_.size() - first)), sample,
                             options, context);
}

DepthPtr CodedTrack::decoded(int frame, const DepthCodingOptions& options, RatePoint& point,
                             const Context& context) const {
    const DepthRoundTrip& group = groups_[frame / length_];
    const auto depth = std::make_shared<DepthMap>(post_filtered(group.decoded(frame % length_), options, context));
    point.score(RateMetric::DepthPsnr).add(psnr_of_error(group.error_of(*depth, *maps_[frame])));
    point.score(RateMetric::SamplePsnr).add(group.sample_psnr(frame % length_));
    return depth;
}

Stretch::Stretch(std::vector<FramePtr> frames, DepthPtr sample, double position,
                 const std::optional<BprOptions>& detection, const Context& context)
    : frames_(std::move(frames)), sample_(std::move(sample)), synthesis_{.position = position}, detection_(detection) {
    const auto has_second = [](const FramePtr& frame) { return frame->view(1).depth && frame->view(1).texture; };
    has_second_ = std::ranges::all_of(frames_, has_second);
    if (!has_second_) synthesis_.second_view = SecondView::Ignored;
    if (!frames_[0]->first().texture) return;
    for (const FramePtr& frame : frames_) references_.push_back(view_of(*frame, context));
}

std::vector<CodedTrack> Stretch::code(const DepthCodingOptions& options, const Context& context) const {
    std::vector<CodedTrack> tracks;
    for (size_t view = 0; view < (has_second_ ? 2 : 1); ++view) {
        std::vector<DepthPtr> maps;
        for (const FramePtr& frame : frames_) maps.push_back(frame->views[view].depth);
        tracks.emplace_back(maps, maps[0]->encoding == sample_->encoding ? *sample_ : *maps[0], options, context);
    }
    return tracks;
}

RatePoint Stretch::measure(const std::vector<CodedTrack>& tracks, const DepthCodingOptions& options,
                           const Context& context) const {
    RatePoint point;
    StageCache cache;
    FramePtr earlier;
    for (int i = 0; i < std::ssize(frames_); ++i) {
        const auto frame = std::make_shared<Frame>(*frames_[i]);
        frame->first().depth = tracks[0].decoded(i, options, point, context);
        if (has_second_) frame->views[1].depth = tracks[1].decoded(i, options, point, context);
        point.bits.add(tracks[0].bits(i) + (has_second_ ? tracks[1].bits(i) : 0));
        if (references_.empty()) continue;
        measure_view(*frame, references_[i], point, context);
        if (!detection_) continue;
        cache.next_frame();
        point.score(RateMetric::Bpr).add(inspect(*frame, frame->first().depth, *detection_, cache, context)->rate.all);
        if (earlier || frames_.size() == 1) point.score(RateMetric::Vqm).add(vqm_of(*frame, earlier, cache, context));
        earlier = frame;
    }
    return point;
}

Texture Stretch::view_of(const Frame& frame, const Context& context) const {
    return synthesize_frame(frame, *frame.first().depth, ViewRig(frame, *sample_, synthesis_), synthesis_, context)
        .picture;
}

void Stretch::measure_view(const Frame& frame, const Texture& reference, RatePoint& point,
                           const Context& context) const {
    const Texture view = view_of(frame, context);
    point.score(RateMetric::ViewPsnr).add(luma_psnr(view, reference));
    TexturePtr captured = frame.view(2).position == synthesis_.position ? frame.view(2).texture : nullptr;
    if (ViewRig(frame, *sample_, synthesis_).is_at_second()) captured = frame.view(1).texture;
    if (captured) point.score(RateMetric::CapturedPsnr).add(luma_psnr(view, *captured));
}

double Stretch::vqm_of(const Frame& frame, const FramePtr& earlier, StageCache& cache, const Context& context) const {
    const auto neighbour = [&](int offset) {
        return offset == -1 && earlier ? std::optional(FrameDepth{earlier, earlier->first().depth}) : std::nullopt;
    };
    return vqm_score({frame, frame.first().depth, {}, cache, neighbour, sample_}, {}, context);
}

}  // namespace depthlens
