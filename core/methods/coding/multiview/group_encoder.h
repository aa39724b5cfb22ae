#pragma once

#include "core/methods/coding/multiview/coded_group.h"
#include "core/methods/coding/multiview/options.h"

namespace depthlens {

/// Successive frames as they go into the video codec.
struct PreparedGroup {
    std::vector<CodecViews> frames;
    std::vector<NoiseModel> noise;  ///< one for each frame, or none
};

/// The steps that do not depend on the QP: separates the noise and unifies the depth, where the options say so.
/// A single frame keeps its noise.
PreparedGroup prepare_group(std::vector<CodecViews> frames, const CodedRig& rig, const MultiviewOptions& options,
                            const Context& context = {});

/// Throws InputError if there is no HEVC encoder.
CodedGroup encode_group(const PreparedGroup& group, const MultiviewHeader& header, const MultiviewOptions& options,
                        const Context& context = {});

}  // namespace depthlens
