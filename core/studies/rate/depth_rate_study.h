#pragma once

#include "core/data/source.h"
#include "core/methods/coding/depth_coding_options.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/studies/rate/rate_study.h"

namespace depthlens {

/// A way of coding depth, of which a study draws one curve.
struct CodingVariant {
    bool nonlinear = false;
    PostFilter filter = PostFilter::None;

    /// "plain", "ndr", "tsf3" or "ndr+tsf3".
    std::string key() const;

    /// Throws InputError.
    static CodingVariant named(std::string_view key);

    /// `options` coded this way. Where they name no law, a non-linear variant takes the exponential one.
    DepthCodingOptions applied_to(DepthCodingOptions options) const;

    bool operator==(const CodingVariant&) const = default;
};

struct DepthStudyRequest {
    DepthCodingOptions coding;
    BprOptions detection;
    std::vector<int> qps{25, 31, 37, 43, 49};
    std::vector<CodingVariant> variants{{}, {.nonlinear = true}, {.filter = PostFilter::Tsf3}};
};

/// Codes the source's depth in each way at each QP. A second view's depth is coded too, and counts in the rate.
/// Throws InputError.
RateStudy study_depth_coding(const FrameSource& source, const DepthStudyRequest& request, const Context& context = {},
                             const RateStudySink& on_point = {});

}  // namespace depthlens
