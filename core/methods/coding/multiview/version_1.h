#pragma once

#include "core/methods/synthesis/options.h"
#include "core/methods/two_stage/two_stage_filter.h"

namespace depthlens::dlmv_1 {

// What decoding depends on besides a file's bytes. Users' files must always decode to the same pictures, so nothing
// here may change or follow another method's defaults. The tests compare with stored pictures; a better filter or
// renderer needs an option that is off here, or a new version of the format.

inline constexpr Segmentation segmentation = Segmentation::OtsuMedian;
inline constexpr TsfOptions sharpening{.radius = 3,
                                       .solver = MrfSolver::Fast,
                                       .first_lambda = 1,
                                       .second_lambda = 3,
                                       .variance = 8,
                                       .smoothness = 0.1,
                                       .pull_digits = 6,
                                       .sweeps = 1};
inline constexpr SynthesisOptions rendering{.position = 1,
                                            .filling = HoleFilling::Hierarchical,
                                            .convergence = 0,
                                            .baseline = 0,
                                            .second_view = SecondView::Ignored,
                                            .geometry = ViewGeometry::Automatic,
                                            .grow = 1,
                                            .soften = true};

inline constexpr int noise_block = 32;  ///< pixels
inline constexpr int noise_filter_order = 4;
inline constexpr double energy_steps = 32;  ///< to a doubling
inline constexpr double ratio_steps = 32;   ///< to a log-area ratio of 1

constexpr uint64_t noise_seed(int frame, int view) {
    return 0x9E3779B97F4A7C15ULL * (uint64_t{3} * frame + view + 1);
}

/// Stops compiling when either struct gains an option, which must then get its value above.
inline void require_every_option_pinned() {
    [[maybe_unused]] const auto& [t1, t2, t3, t4, t5, t6, t7, t8] = sharpening;
    [[maybe_unused]] const auto& [s1, s2, s3, s4, s5, s6, s7, s8] = rendering;
}

}  // namespace depthlens::dlmv_1
