#include <fmt/format.h>

#include "core/methods/diagnosis/examination.h"

namespace depthlens {

Measurement measure_mismatch(const Examination& examined) {
    if (!examined.alignment || examined.alignment->outcome == Alignment::Outcome::TooFewEdges) return {};
    const Alignment& upright = *examined.alignment;
    const bool sequence_fits = examined.sequence && examined.sequence->alignment.outcome == Alignment::Outcome::Found;
    if (sequence_fits || upright.significance > 12) return {};

    Finding finding{.kind = FindingKind::Mismatch,
                    .severity = Severity::Fault,
                    .unit = "deviations",
                    .where = examined.depth.valid,
                    .gravity = 10};
    const auto texture = std::make_shared<Texture>(examined.texture);
    cv::Mat1f wrong_chance;
    for (const auto& [flip, words] : {std::pair(Flip::UpsideDown, "upside down"),
                                      {Flip::Mirrored, "mirrored"},
                                      {Flip::HalfTurn, "turned by half a turn"}}) {
        const ColourAndDepth pair{texture, std::make_shared<DepthMap>(flipped(examined.depth, flip))};
        const Alignment found = find_alignment({&pair, 1}, examined.context, SearchRange::Near);
        if (found.outcome != Alignment::Outcome::Found ||
            found.significance < std::max(finding.size, upright.significance + 3))
            continue;
        finding.size = found.significance;
        finding.sentence = fmt::format("The depth is {}.", words);
        finding.cause = flip == Flip::UpsideDown ? "Its rows were written or read in the wrong order."
                                                 : "Only one of the two pictures was mirrored or turned.";
        finding.remedy = {"Turn it back, here or where it is written.",
                          "Turn back",
                          "align",
                          {{"flip-depth", static_cast<double>(flip)}}};
        wrong_chance = chance_under(examined.differs_from(*pair.depth));
    }
    // Nothing that is measured against the wrong colours holds.
    using enum FindingKind;
    if (!wrong_chance.empty())
        return {finding, wrong_chance, {{Offset, INFINITY}, {Fattening, INFINITY}, {Outliers, INFINITY}, {Noise, 0.7}}};

    // Short or ragged outlines can miss the colour's by chance, so it takes many to accuse a pair.
    if (examined.is_aligned() || upright.outline_length < 3 || upright.significance_before > 2.4) return {};
    finding.severity = Severity::Note;
    finding.size = upright.significance;
    finding.sentence = fmt::format(
        "The depth may be of another picture: its edges, {} picture widths of them, meet the colour's no more than by "
        "chance.",
        rounded_text(upright.outline_length));
    finding.cause = "The wrong files are paired, or the two cameras' views differ too much.";
    finding.remedy = {"Check that the two files belong together, or give both cameras' calibration."};
    return {finding, cv::Mat1f(examined.size(), 0.4F)};
}

}  // namespace depthlens
