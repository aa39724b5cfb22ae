#include "core/studies/rate/depth_rate_study.h"

#include <fmt/format.h>

#include <mutex>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/methods/coding/depth_round_trip.h"
#include "core/methods/misalignment/inspection.h"
#include "core/methods/synthesis/synthesis.h"
#include "core/methods/truth/view_fidelity.h"
#include "core/methods/vqm/methods.h"

namespace depthlens {
namespace {

std::string name_of(const CodingVariant& variant) {
    const std::string filter = fmt::format("two-stage filter {}", static_cast<int>(variant.filter));
    if (variant.filter == PostFilter::None) return variant.nonlinear ? "Non-linear" : "Plain";
    return (variant.nonlinear ? "Non-linear, " : "Plain, ") + filter;
}

/// One view's depth maps of a stretch of frames, coded in groups.
class CodedTrack {
public:
    CodedTrack(std::vector<DepthPtr> maps, const DepthMap& sample, const DepthCodingOptions& options,
               const Context& context)
        : maps_(std::move(maps)), length_(options.group_length()) {
        for (size_t first = 0; first < maps_.size(); first += length_)
            groups_.emplace_back(std::span(maps_).subspan(first, std::min<size_t>(length_, maps_.size() - first)),
                                 sample, options, context);
    }

    double bits(int frame) const { return groups_[frame / length_].bits(frame % length_); }

    /// Adds its PSNR to `point`.
    DepthPtr decoded(int frame, const DepthCodingOptions& options, RatePoint& point, const Context& context) const {
        const DepthRoundTrip& group = groups_[frame / length_];
        const auto depth = std::make_shared<DepthMap>(post_filtered(group.decoded(frame % length_), options, context));
        point.score(RateMetric::DepthPsnr).add(psnr_of_error(group.error_of(*depth, *maps_[frame])));
        return depth;
    }

private:
    std::vector<DepthPtr> maps_;
    int length_;
    std::vector<DepthRoundTrip> groups_;
};

/// Some successive frames, with the views that their uncoded depth gives.
class Stretch {
public:
    Stretch(std::vector<FramePtr> frames, DepthPtr sample, const DepthStudyRequest& request, const Context& context)
        : frames_(std::move(frames)),
          sample_(std::move(sample)),
          synthesis_{.position = request.coding.position},
          detection_(request.detection) {
        const auto has_second = [](const FramePtr& frame) { return frame->view(1).depth && frame->view(1).texture; };
        has_second_ = std::ranges::all_of(frames_, has_second);
        if (!has_second_) synthesis_.second_view = SecondView::Ignored;
        if (!frames_[0]->first().texture) return;
        for (const FramePtr& frame : frames_) references_.push_back(view_of(*frame, context));
    }

    bool has_second() const { return has_second_; }

    std::vector<CodedTrack> code(const DepthCodingOptions& options, const Context& context) const {
        std::vector<CodedTrack> tracks;
        for (size_t view = 0; view < (has_second_ ? 2 : 1); ++view) {
            std::vector<DepthPtr> maps;
            for (const FramePtr& frame : frames_) maps.push_back(frame->views[view].depth);
            tracks.emplace_back(maps, maps[0]->encoding == sample_->encoding ? *sample_ : *maps[0], options, context);
        }
        return tracks;
    }

    RatePoint measure(const std::vector<CodedTrack>& tracks, const DepthCodingOptions& options,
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
            cache.next_frame();
            point.score(RateMetric::Bpr)
                .add(inspect(*frame, frame->first().depth, detection_, cache, context)->rate.all);
            if (earlier || frames_.size() == 1)
                point.score(RateMetric::Vqm).add(vqm_of(*frame, earlier, cache, context));
            earlier = frame;
        }
        return point;
    }

private:
    Texture view_of(const Frame& frame, const Context& context) const {
        return synthesize_frame(frame, *frame.first().depth, ViewRig(frame, *sample_, synthesis_), synthesis_, context)
            .picture;
    }

    void measure_view(const Frame& frame, const Texture& reference, RatePoint& point, const Context& context) const {
        const Texture view = view_of(frame, context);
        point.score(RateMetric::ViewPsnr).add(luma_psnr(view, reference));
        TexturePtr captured = frame.view(2).position == synthesis_.position ? frame.view(2).texture : nullptr;
        if (ViewRig(frame, *sample_, synthesis_).is_at_second()) captured = frame.view(1).texture;
        if (captured) point.score(RateMetric::CapturedPsnr).add(luma_psnr(view, *captured));
    }

    double vqm_of(const Frame& frame, const FramePtr& earlier, StageCache& cache, const Context& context) const {
        const auto neighbour = [&](int offset) {
            return offset == -1 && earlier ? std::optional(FrameDepth{earlier, earlier->first().depth}) : std::nullopt;
        };
        return vqm_score({frame, frame.first().depth, {}, cache, neighbour, sample_}, {}, context);
    }

    std::vector<FramePtr> frames_;
    DepthPtr sample_;
    SynthesisOptions synthesis_;
    BprOptions detection_;
    bool has_second_ = false;
    std::vector<Texture> references_;
};

/// Where the next stretch ends. One frame is not left alone, as 3VQM would score it as a picture.
int end_of_stretch(int first, int count, int period) {
    const int length = period * ((8 + period - 1) / period);
    return first + length + 1 >= count ? count : first + length;
}

}  // namespace

std::string CodingVariant::key() const {
    const std::string filter_key(post_filter_names[static_cast<size_t>(filter)]);
    if (filter == PostFilter::None) return nonlinear ? "ndr" : "plain";
    return nonlinear ? "ndr+" + filter_key : filter_key;
}

CodingVariant CodingVariant::named(std::string_view key) {
    std::vector<std::string> keys;
    for (const bool nonlinear : {false, true}) {
        for (size_t filter = 0; filter < post_filter_names.size(); ++filter) {
            const CodingVariant variant{nonlinear, static_cast<PostFilter>(filter)};
            if (keys.emplace_back(variant.key()) == key) return variant;
        }
    }
    throw InputError(fmt::format("there is no variant '{}'; choose from {}", key, fmt::join(keys, ", ")));
}

DepthCodingOptions CodingVariant::applied_to(DepthCodingOptions options) const {
    if (!nonlinear || options.law == DepthLaw::Linear)
        options.law = nonlinear ? DepthLaw::Exponential : DepthLaw::Linear;
    options.filter = filter;
    return options;
}

RateStudy study_depth_coding(const FrameSource& source, const DepthStudyRequest& request, const Context& context,
                             const RateStudySink& on_point) {
    const FramePtr first_frame = source.frame(0, {context.stop});
    if (!first_frame->first().depth) throw InputError("coding needs a depth map (--depth)");
    const DepthPtr sample = sample_depths(source, *first_frame, context);
    const int count = source.frame_count();
    RateStudy study{.frames = count, .frames_per_second = source.frames_per_second()};
    for (const CodingVariant& variant : request.variants) study.add_curve(variant.key(), name_of(variant), request.qps);

    std::mutex mutex;
    for (int first = 0, end = 0; first < count; first = end) {
        end = end_of_stretch(first, count, request.coding.group_length());
        std::vector<FramePtr> frames;
        for (int i = first; i < end; ++i) frames.push_back(source.frame(i, {context.stop}));
        const Stretch stretch(std::move(frames), sample, request, {context.stop});
        if (first == 0 && stretch.has_second())
            study.remarks.emplace_back("Both views' depth maps are coded, and count in the rate.");
        // A job is one QP, linear or not: the variants that differ only in their filter share its streams.
        const auto run_job = [&](int job, int) {
            std::vector<CodedTrack> tracks;
            for (size_t i = 0; i < request.variants.size(); ++i) {
                if (request.variants[i].nonlinear != (job % 2 == 1)) continue;
                DepthCodingOptions options = request.variants[i].applied_to(request.coding);
                options.qp = request.qps[job / 2];
                if (tracks.empty()) tracks = stretch.code(options, {context.stop});
                const RatePoint point = stretch.measure(tracks, options, {context.stop});
                const std::lock_guard lock(mutex);
                study.curves[i].points[job / 2].add(point);
                if (on_point) on_point(study);
            }
        };
        parallel_blocks(2 * static_cast<int>(request.qps.size()), 1,
                        context.part(1.0 * first / count, 1.0 * end / count), run_job);
    }
    return study;
}

}  // namespace depthlens
