#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <span>

#include "core/base/running_mean.h"
#include "core/data/chart.h"

namespace depthlens {

enum class RateMetric { ViewPsnr, CapturedPsnr, DepthPsnr, CodedViewsPsnr, Bpr, Vqm, SamplePsnr };

struct RateMetricInfo {
    RateMetric metric;
    std::string_view key, label, help;
    bool is_psnr = true;  ///< only then is there a Bjøntegaard rate
    double shown_as = 1;  ///< the factor from a value to what the label says
};

/// In the order of RateMetric.
std::span<const RateMetricInfo> rate_metrics();

/// One way of coding at one QP. Its numbers are means over the frames.
struct RatePoint {
    int qp = 0;
    RunningMean bits;
    std::array<RunningMean, 7> scores;

    RunningMean& score(RateMetric metric) { return scores[static_cast<size_t>(metric)]; }
    const RunningMean& score(RateMetric metric) const { return scores[static_cast<size_t>(metric)]; }
    void add(const RatePoint& more);
};

struct RateCurve {
    std::string key, name;
    std::vector<RatePoint> points;
};

/// A curve against the anchor, by Bjøntegaard's measures.
struct RateGain {
    double rate = NAN;     ///< a share; negative is a saving
    double quality = NAN;  ///< in the metric's unit
};

/// Quality against bitrate for several ways of coding. The first curve is the anchor.
struct RateStudy {
    std::vector<RateCurve> curves;
    int frames = 1;
    double frames_per_second = 30;
    std::vector<std::string> remarks;

    void add_curve(const std::string& key, const std::string& name, const std::vector<int>& qps);

    /// Those that have been measured.
    std::vector<RateMetricInfo> metrics() const;

    /// kbit/s, or kbit for one frame.
    double rate_of(const RatePoint& point) const;
    RateGain gain_of(const RateCurve& curve, RateMetric metric) const;

    Chart chart(RateMetric metric) const;
    std::vector<Chart> charts() const;
    std::string csv() const;
};

/// Gets the study so far, from any thread but never from two at once. May be null.
using RateStudySink = std::function<void(const RateStudy&)>;

/// Throws InputError unless they are whole numbers from 0 to 51. The result rises, and has none twice.
std::vector<int> qps_from(std::span<const double> numbers);

}  // namespace depthlens
