#include "core/studies/rate/rate_study.h"

#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/io/text/csv.h"
#include "core/methods/coding/bjontegaard.h"

namespace depthlens {
namespace {

const RateMetricInfo& info_of(RateMetric metric) {
    return rate_metrics()[static_cast<size_t>(metric)];
}

std::vector<cv::Point2d> points_of(const RateStudy& study, const RateCurve& curve, RateMetric metric,
                                   double factor = 1) {
    std::vector<cv::Point2d> points;
    for (const RatePoint& point : curve.points)
        points.emplace_back(study.rate_of(point), factor * point.score(metric).value());
    return points;
}

}  // namespace

std::span<const RateMetricInfo> rate_metrics() {
    static constexpr RateMetricInfo infos[] = {
        {RateMetric::ViewPsnr, "view_psnr", "Synthesized view, PSNR in dB",
         "The virtual view from coded data against the one from uncoded data, so only the coding's damage counts."},
        {RateMetric::CapturedPsnr, "captured_psnr", "Against the captured view, PSNR in dB",
         "The virtual view against what a camera saw from there. It includes the renderer's own faults."},
        {RateMetric::DepthPsnr, "depth_psnr", "Depth, PSNR in dB",
         "The decoded depth against the input, in 8-bit levels."},
        {RateMetric::CodedViewsPsnr, "coded_views_psnr", "Coded views, PSNR in dB",
         "The decoded views' luma against the input's."},
        {RateMetric::Bpr, "bpr_all", "BPR in %", "The paper's bad point rate of the decoded depth. Lower is better.",
         false, 100},
        {RateMetric::Vqm, "vqm", "3VQM", "The decoded depth's 3VQM, from 0 to 5. Higher is better.", false},
        {RateMetric::SamplePsnr, "sample_psnr", "Codec's samples, PSNR in dB",
         "What a codec reports: its output against its input, before the levels are bent back or filtered. It "
         "flatters a curve that lowers the depth's contrast."}};
    return infos;
}

void RatePoint::add(const RatePoint& more) {
    bits.add(more.bits);
    for (size_t i = 0; i < scores.size(); ++i) scores[i].add(more.scores[i]);
}

void RateStudy::add_curve(const std::string& key, const std::string& name, const std::vector<int>& qps) {
    curves.push_back({key, name});
    for (const int qp : qps) curves.back().points.push_back({qp});
}

std::vector<RateMetricInfo> RateStudy::metrics() const {
    std::vector<RateMetricInfo> measured;
    for (const RateMetricInfo& info : rate_metrics()) {
        const auto has_it = [&](const RatePoint& point) { return point.score(info.metric).count > 0; };
        if (!curves.empty() && std::ranges::any_of(curves[0].points, has_it)) measured.push_back(info);
    }
    return measured;
}

double RateStudy::rate_of(const RatePoint& point) const {
    return point.bits.value() * (frames > 1 ? frames_per_second : 1) / 1000;
}

RateGain RateStudy::gain_of(const RateCurve& curve, RateMetric metric) const {
    const auto anchor = points_of(*this, curves.front(), metric), own = points_of(*this, curve, metric);
    return {info_of(metric).is_psnr ? bd_rate(anchor, own) : NAN, bd_quality(anchor, own)};
}

Chart RateStudy::chart(RateMetric metric) const {
    Chart chart{frames > 1 ? "Bitrate in kbit/s" : "Size in kbit", std::string(info_of(metric).label)};
    for (const RateCurve& curve : curves)
        chart.curves.push_back(
            {curve.name, points_of(*this, curve, metric, info_of(metric).shown_as), Curve::Style::LineWithDots});
    return chart;
}

std::vector<Chart> RateStudy::charts() const {
    std::vector<Chart> all;
    for (const RateMetricInfo& info : metrics()) all.push_back(chart(info.metric));
    return all;
}

std::string RateStudy::csv() const {
    const std::vector<RateMetricInfo> measured = metrics();
    std::vector<std::string> headings{"variant", "qp", "bits_per_frame", "kbit_per_second"};
    for (const RateMetricInfo& info : measured) headings.emplace_back(info.key);
    std::string text = csv_line(headings);
    for (const RateCurve& curve : curves) {
        for (const RatePoint& point : curve.points) {
            std::vector<std::string> cells{csv_text(curve.key), csv_number(point.qp), csv_number(point.bits.value()),
                                           csv_number(frames > 1 ? rate_of(point) : NAN)};
            for (const RateMetricInfo& info : measured) cells.push_back(csv_number(point.score(info.metric).value()));
            text += csv_line(cells);
        }
    }
    return text;
}

std::vector<int> qps_from(std::span<const double> numbers) {
    const auto is_qp = [](double number) { return number >= 0 && number <= 51 && number == std::floor(number); };
    if (numbers.empty() || !std::ranges::all_of(numbers, is_qp))
        throw InputError("the QPs must be whole numbers from 0 to 51, such as 25,31,37,43");
    const std::set<int> qps(numbers.begin(), numbers.end());
    return {qps.begin(), qps.end()};
}

}  // namespace depthlens
