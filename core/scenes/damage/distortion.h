#pragma once

#include "core/base/context.h"
#include "core/base/options.h"
#include "core/data/depth_map.h"

namespace depthlens {

/// The first six are those of the DSS paper.
enum class Distortion { Noise, Blur, Downsampling, Jpeg, Jpeg2000, Transmission, EdgeShift, Fattening, Holes, Flicker };

struct DistortionOptions {
    Distortion kind = Distortion::Noise;
    double strength = 0.5;
    int seed = 1;
};

const OptionTable<DistortionOptions>& distortion_option_table();

/// The damaged map in the same encoding. Strength 0 changes nothing, and a missing pixel stays missing.
DepthMap distorted(const DepthMap& depth, const DistortionOptions& options, int64_t frame_number = 0,
                   const Context& context = {});

}  // namespace depthlens
