#pragma once

#include "core/methods/coding/multiview/coded_group.h"
#include "core/methods/coding/multiview/options.h"

namespace depthlens {

/// What is to be sent of a side view. An empty plan sends all of it.
struct SidePlan {
    cv::Mat1b uses;
    CodedVideo shade;
    std::vector<cv::Mat1b> sent;  ///< the pixels of each frame
};

/// Sends what is worth its bits. One choice holds for the whole group, because a block that comes and goes cannot be
/// predicted from other frames. `decoded_base` is the decoder's, so that both find the same holes.
SidePlan plan_side(const std::vector<CodecViews>& frames, const std::vector<CodecView>& decoded_base, int side,
                   const MultiviewHeader& header, const MultiviewOptions& options, const Context& context);

}  // namespace depthlens
