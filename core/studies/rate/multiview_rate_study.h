#pragma once

#include "core/data/source.h"
#include "core/methods/coding/multiview/options.h"
#include "core/studies/rate/rate_study.h"

namespace depthlens {

struct MultiviewStudyRequest {
    MultiviewOptions options;  ///< a variant sets the QP and the tools; the rest is from here
    std::vector<int> qps{25, 30, 35, 40};
    std::vector<std::string> variants;  ///< by their keys; empty for simulcast and then each tool
};

/// Codes the source with the multiview codec, tool by tool. The virtual views lie a quarter, half and three quarters
/// of the way to each side view, and are judged without the modelled noise. Throws InputError.
RateStudy study_multiview_coding(const FrameSource& source, const MultiviewStudyRequest& request,
                                 const Context& context = {}, const RateStudySink& on_point = {});

}  // namespace depthlens
