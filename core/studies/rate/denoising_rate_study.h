#pragma once

#include "core/data/source.h"
#include "core/methods/coding/depth_coding_options.h"
#include "core/pipeline/recipe.h"
#include "core/studies/rate/rate_study.h"

namespace depthlens {

struct DenoisingStudyRequest {
    Step stereo;                ///< a curve sets its denoiser
    DepthCodingOptions coding;  ///< its standard and period count; the frames are always predicted
    std::vector<int> qps{25, 30, 35, 40};
    std::vector<std::string> denoisers{"none", "sbnr", "mcnrr"};
};

/// Table 14 of Stankiewicz's thesis: estimates the first view's depth from the views as each denoiser leaves them, and
/// codes it. The second camera's view is then rendered from the original colours. Throws InputError.
RateStudy study_denoising(const FrameSourcePtr& source, const DenoisingStudyRequest& request,
                          const Context& context = {}, const RateStudySink& on_point = {});

}  // namespace depthlens
