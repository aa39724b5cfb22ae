#pragma once

#include <cmath>

#include "core/methods/truth/comparison.h"
#include "core/methods/truth/fit.h"

namespace depthlens {

/// The measures that benchmarks of depth and of stereo report.
enum class Measure { AbsRel, DepthRmse, Delta1, Delta2, Delta3, Silog, Epe, Bad1, Bad2, D1, BoundaryF1 };

inline constexpr std::array all_measures{Measure::AbsRel, Measure::DepthRmse, Measure::Delta1,    Measure::Delta2,
                                         Measure::Delta3, Measure::Silog,     Measure::Epe,       Measure::Bad1,
                                         Measure::Bad2,   Measure::D1,        Measure::BoundaryF1};

struct MeasureInfo {
    std::string_view key;  ///< in JSON and batches
    std::string_view label;
    std::string_view unit;  ///< "%" for a share from 0 to 1
    std::string_view help;
};

const MeasureInfo& info_of(Measure measure);

/// A number, or the reason why there is none.
struct Reading {
    double value = NAN;
    std::string_view why_not;
};

struct Measures {
    Fit fit = Fit::None;  ///< the one that was used
    std::array<Reading, all_measures.size()> readings;

    Reading& operator[](Measure measure) { return readings.at(static_cast<size_t>(measure)); }
    const Reading& operator[](Measure measure) const { return readings.at(static_cast<size_t>(measure)); }
};

/// Over the region's pixels that have a truth. A mean leaves out those that the map lacks, and a share counts them as
/// wrong.
Measures measure_against_truth(const DepthMap& depth, const DepthMap& truth, const Camera& camera, Fit fit = Fit::Auto,
                               const Region& region = {});

}  // namespace depthlens
