#include "core/methods/diagnosis/verdict.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/base/both_at_once.h"
#include "core/base/running_mean.h"
#include "core/base/stage_cache.h"
#include "core/methods/diagnosis/examination.h"
#include "core/methods/diagnosis/wrong_share.h"

namespace depthlens {
namespace {

using Measure = Measurement (*)(const Examination&);

std::vector<Measurement> take(const Examination& examined, std::initializer_list<Measure> measures) {
    std::vector<Measurement> found;
    for (const Measure measure : measures) {
        examined.context.throw_if_stopped();
        found.push_back(measure(examined));
    }
    return found;
}

/// In the order of the kinds. Those of the surfaces read nothing but the examination, so they can run beside the rest.
std::vector<Measurement> measure_all(const Examination& examined) {
    auto [all, of_surfaces] = both_at_once(
        [&] {
            return take(examined, {measure_offset, measure_lag, measure_mismatch, measure_fattening, measure_soft_edges,
                                   measure_flicker});
        },
        [&] {
            return take(examined, {measure_holes, measure_noise, measure_outliers, measure_terraces});
        });
    all.insert(all.end() - 1, of_surfaces.begin(), of_surfaces.end());
    return all;
}

bool is_worse(const Finding& a, const Finding& b) {
    return std::pair(a.severity, a.gravity) > std::pair(b.severity, b.gravity);
}

/// The pixel of the mask round which it is densest.
cv::Point2f clearest_example(const cv::Mat1b& where, double zoom) {
    cv::Mat1f density;
    const int side = std::max(3, where.cols / 16);
    cv::blur(cv::Mat1f(where), density, {side, side}, {-1, -1}, cv::BORDER_CONSTANT);
    cv::blur(density, density, {side, side}, {-1, -1}, cv::BORDER_CONSTANT);
    cv::Point densest;
    cv::minMaxLoc(density, nullptr, nullptr, nullptr, &densest, where);
    return cv::Point2f(densest.x < 0 ? cv::Point(where.size() / 2) : densest) * zoom;
}

Verdict verdict_on(const MethodInput& input, Care care, const Context& context) {
    const Examination examined(input, care, context.part(0, 0.7));
    Verdict verdict;
    std::vector<Measurement> measurements = measure_all(examined);
    context.report(0.9);

    std::vector<std::pair<FindingKind, double>> symptoms;
    for (const Measurement& measured : measurements) {
        if (measured.finding.severity != Severity::None)
            symptoms.insert(symptoms.end(), measured.explains.begin(), measured.explains.end());
    }
    for (Measurement& measured : measurements) {
        Finding& finding = measured.finding;
        if (std::ranges::any_of(symptoms, [&](const auto& symptom) {
                return symptom.first == finding.kind && finding.size <= symptom.second;
            }))
            measured = {.fine_detail = measured.fine_detail};
        if (finding.severity == Severity::None) continue;
        if (finding.where.empty()) finding.where = cv::Mat1b::zeros(examined.size());
        if (care == Care::Full) finding.example = clearest_example(finding.where, examined.zoom);
        verdict.findings.push_back(finding);
    }
    std::ranges::stable_sort(verdict.findings, is_worse);

    verdict.wrong_chance = wrong_chance_of(examined, measurements);
    const cv::Mat1b& valid = examined.rough.depth.valid;
    const bool is_empty = cv::countNonZero(valid) == 0;
    if (!is_empty) verdict.wrong_share = cv::mean(verdict.wrong_chance, valid)[0];
    verdict.wrong_chance.setTo(NAN, ~valid);
    const bool is_mismatched =
        !verdict.findings.empty() && verdict.findings[0].kind == FindingKind::Mismatch && verdict.faults() > 0;
    const bool sequence_fits = examined.sequence && examined.sequence->alignment.outcome == Alignment::Outcome::Found;
    if (is_empty)
        verdict.cannot_tell = "No pixel has a value.";
    else if (!examined.alignment)
        verdict.cannot_tell = "Without the colour image, the depth's place and outlines cannot be checked.";
    else if (!examined.is_aligned() && !sequence_fits && !is_mismatched)
        verdict.cannot_tell = why_not_found(*examined.alignment);
    return verdict;
}

}  // namespace

VerdictPtr diagnose(const MethodInput& input, const Context& context, Care care) {
    const bool in_sequence = input.frame_count > 1;
    const StageCache::Key key{
        "verdict",
        {input.frame.first().texture, input.depth, in_sequence ? input.provenance.source : nullptr},
        {in_sequence ? input.index : -1.0, static_cast<double>(care)}};
    return input.cache.get<Verdict>(key, [&] { return std::make_shared<Verdict>(verdict_on(input, care, context)); });
}

int Verdict::faults() const {
    return static_cast<int>(std::ranges::count(findings, Severity::Fault, &Finding::severity));
}

bool Verdict::can_tell() const {
    const bool has_wrong_values = std::ranges::any_of(findings, [](const Finding& finding) {
        return finding.severity == Severity::Fault && finding.kind != FindingKind::Holes;
    });
    return !std::isnan(wrong_share) && (has_wrong_values || cannot_tell.empty());
}

std::string Verdict::headline() const {
    if (!can_tell()) return "Cannot tell";
    if (is_sound()) return "No fault found";
    if (wrong_share < 0.01) return "Under 1 % of the measured depth is wrong";
    return fmt::format("About {:.0f} % of the measured depth is wrong", 100 * wrong_share);
}

std::vector<Remedy> Verdict::remedies() const {
    std::vector<Remedy> order;
    const auto add = [&](const Remedy& remedy) {
        if (!remedy.method.empty() && std::ranges::count(order, remedy.method, &Remedy::method) == 0)
            order.push_back(remedy);
    };
    // First the depth goes where it belongs; then its values are cleaned; and what relies on both comes last.
    using enum FindingKind;
    for (const FindingKind kind : {Mismatch, Offset, Noise, Terraces, SoftEdges, Outliers, Fattening, Holes}) {
        if (const auto found = std::ranges::find(findings, kind, &Finding::kind); found != findings.end())
            add(found->remedy);
    }
    // Scattered errors have no finding of their own.
    if (faults() == 0 && cannot_tell.empty() && !is_sound()) add({.method = "auto"});
    return order;
}

Verdict without_maps(Verdict verdict) {
    verdict.wrong_chance.release();
    for (Finding& finding : verdict.findings) finding.where.release();
    return verdict;
}

Verdict typical_verdict(const std::vector<Verdict>& frames) {
    Verdict typical;
    RunningMean share;
    for (const Verdict& frame : frames) share.add(frame.wrong_share);
    typical.wrong_share = share.value();
    const auto unsure = [](const Verdict& frame) { return !frame.cannot_tell.empty(); };
    if (2 * std::ranges::count_if(frames, unsure) > std::ssize(frames))
        typical.cannot_tell = std::ranges::find_if(frames, unsure)->cannot_tell;
    for (size_t kind = 0; kind < finding_names.size(); ++kind) {
        std::vector<Finding> found;
        for (const Verdict& frame : frames)
            std::ranges::copy_if(frame.findings, std::back_inserter(found),
                                 [&](const Finding& one) { return one.kind == static_cast<FindingKind>(kind); });
        // The median frame's, counting those without it as the mildest.
        std::ranges::stable_sort(found, is_worse);
        if (const size_t middle = (frames.size() - 1) / 2; middle < found.size())
            typical.findings.push_back(found[middle]);
    }
    std::ranges::stable_sort(typical.findings, is_worse);
    return typical;
}

}  // namespace depthlens
