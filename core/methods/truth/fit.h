#pragma once

#include <array>

#include "core/data/distance.h"

namespace depthlens {

/// What is fitted to the truth before a map is measured.
enum class Fit {
    Auto,  ///< scale and shift for a relative map, and nothing for any other
    None,
    Scale,       ///< the ratio of the medians (Zhou et al. 2017)
    ScaleShift,  ///< least squares in inverse depth (Ranftl et al. 2022)
};

/// As flags and JSON spell them, in the order of the enum.
inline constexpr std::array<std::string_view, 4> fit_names{"auto", "none", "scale", "scale-shift"};

inline std::string_view name_of(Fit fit) {
    return fit_names.at(static_cast<size_t>(fit));
}

/// A map and its truth as 1 / Z in one unit. Both are NaN where a pixel does not count, and the map where it is
/// missing.
struct FittedPair {
    Fit fit = Fit::None;  ///< the one that was used; never Auto
    cv::Mat1d map, truth;
    bool in_metres = false;
    std::optional<DistanceLaw> disparity;  ///< gives pixels of disparity, where they are known
    std::string_view failure;              ///< why there are no maps
};

/// Fits over the pixels of `counted` that both maps have. A disparity without a baseline is taken to be proportional
/// to 1 / Z. After a fit with a shift, no pixel is farther than the farthest true one.
FittedPair fit_to_truth(const DepthMap& depth, const DepthMap& truth, const Camera& camera, Fit fit,
                        const cv::Mat1b& counted);

}  // namespace depthlens
