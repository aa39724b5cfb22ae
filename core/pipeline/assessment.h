#pragma once

#include "core/base/stage_cache.h"
#include "core/data/origin.h"
#include "core/drawing/overlays.h"
#include "core/methods/misalignment/misalignment.h"
#include "core/methods/truth/comparison.h"
#include "core/pipeline/recipe.h"

namespace depthlens {

/// All that is known of one depth map's quality. Each part is there if the frame has what it needs.
struct Assessment {
    const Method* detector = nullptr;  ///< the one that is drawn
    std::map<const Method*, Detection> detections;
    std::shared_ptr<const Misalignment>
        misalignment;                           ///< null without a texture; its edges are drawn under any detector
    MethodResultPtr drawn;                      ///< that detector's whole result, with its evidence and remarks
    std::shared_ptr<const cv::Mat1b> boundary;  ///< the region of the boundary rates
    ComparisonPtr comparison;
    std::string comparison_failure;  ///< why there is none although there is a truth
    OriginsPtr origins;              ///< of a Refine step's result; `evaluate` adds them

    /// The drawn detector's bad pixels and rates. They need a texture.
    const cv::Mat1b& bad() const { return detections.at(detector).bad; }
    const BadPointRate& rate() const { return detections.at(detector).rate; }

    /// Null unless the paper's pairs are what is drawn.
    std::shared_ptr<const Misalignment> pairs() const {
        return detector == detectors().front() ? misalignment : nullptr;
    }

    OverlayData overlay_data() const;
};

using AssessmentPtr = std::shared_ptr<const Assessment>;

/// Leaving out what is not drawn keeps playback fast.
enum class Thoroughness { DrawnOnly, Everything };

/// Only the drawn detector takes the evidence that is slow to weigh.
AssessmentPtr assess(const Frame& frame, const DepthPtr& depth, const Recipe& recipe, StageCache& cache,
                     const Context& context = {}, Thoroughness thoroughness = Thoroughness::Everything,
                     const FrameLookup& adjacent = no_frame);

}  // namespace depthlens
