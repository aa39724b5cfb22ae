#pragma once

#include "core/base/stage_cache.h"
#include "core/methods/coding/depth_round_trip.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/methods/synthesis/options.h"
#include "core/studies/rate/rate_study.h"

// A study takes a sequence a stretch at a time, so that its memory does not grow with the length.

namespace depthlens {

/// Where the stretch from `first` ends. One frame is not left alone, as 3VQM would score it as a picture.
int end_of_stretch(int first, int count, int period);

/// One view's depth maps of a stretch of frames, coded in groups.
class CodedTrack {
public:
    CodedTrack(std::vector<DepthPtr> maps, const DepthMap& sample, const DepthCodingOptions& options,
               const Context& context);

    double bits(int frame) const { return groups_[frame / length_].bits(frame % length_); }

    /// Adds its PSNRs to `point`.
    DepthPtr decoded(int frame, const DepthCodingOptions& options, RatePoint& point, const Context& context) const;

private:
    std::vector<DepthPtr> maps_;
    int length_;
    std::vector<DepthRoundTrip> groups_;
};

/// Some successive frames, with the views that their uncoded depth gives at `position`.
class Stretch {
public:
    /// Without `detection`, BPR and 3VQM are not measured.
    Stretch(std::vector<FramePtr> frames, DepthPtr sample, double position, const std::optional<BprOptions>& detection,
            const Context& context);

    bool has_second_depth() const { return has_second_; }

    std::vector<CodedTrack> code(const DepthCodingOptions& options, const Context& context) const;
    RatePoint measure(const std::vector<CodedTrack>& tracks, const DepthCodingOptions& options,
                      const Context& context) const;

private:
    Texture view_of(const Frame& frame, const Context& context) const;
    void measure_view(const Frame& frame, const Texture& reference, RatePoint& point, const Context& context) const;
    double vqm_of(const Frame& frame, const FramePtr& earlier, StageCache& cache, const Context& context) const;

    std::vector<FramePtr> frames_;
    DepthPtr sample_;
    SynthesisOptions synthesis_;
    std::optional<BprOptions> detection_;
    bool has_second_ = false;
    std::vector<Texture> references_;
};

}  // namespace depthlens
