#pragma once

#include "core/data/method.h"
#include "core/methods/alignment/input_alignment.h"

namespace depthlens {

enum class FindingKind { Offset, Lag, Mismatch, Fattening, SoftEdges, Holes, Noise, Outliers, Terraces, Flicker };
enum class Severity { None, Note, Fault };

/// As JSON and tables spell them, in the order of the enums.
inline constexpr std::array<std::string_view, 10> finding_names{
    "offset", "lag", "mismatch", "fattening", "soft-edges", "holes", "noise", "outliers", "terraces", "flicker"};
inline constexpr std::array<std::string_view, 3> severity_names{"none", "note", "fault"};

/// What mends a finding. Where neither a method nor the pairing can, there is only the advice.
struct Remedy {
    std::string advice;       ///< a sentence
    std::string_view action;  ///< a word for a button; empty if there is nothing to press
    std::string_view method;  ///< of the catalogue
    std::vector<std::pair<std::string_view, double>> options;  ///< those that are not its defaults
    int depth_lag = 0;                                         ///< frames by which to pair the depth otherwise
};

struct Finding {
    FindingKind kind = FindingKind::Offset;
    Severity severity = Severity::None;
    double size = 0;  ///< as measured
    std::string_view unit;
    std::string sentence;  ///< what is wrong, with its size
    std::string cause;     ///< the likely one
    Remedy remedy;
    cv::Mat1b where;            ///< 255 where it is, on a picture of the map's shape that may be smaller
    cv::Point2f example;        ///< its clearest place, in the map's pixels; a glance has none
    std::vector<Arrow> arrows;  ///< how the depth must move
    double gravity = 0;         ///< orders findings of one severity: about the share of the picture that suffers

    std::string_view name() const { return finding_names.at(static_cast<size_t>(kind)); }
};

/// Whether a depth map is wrong, where, why, and what mends it.
struct Verdict {
    double wrong_share = NAN;       ///< of the measured pixels; NaN if there are none
    cv::Mat1f wrong_chance;         ///< of each pixel, as small as a finding's `where`; NaN where missing
    std::vector<Finding> findings;  ///< the worst first
    std::string cannot_tell;        ///< what could not be examined, and why; empty if everything could

    int faults() const;

    /// Whether `wrong_share` is worth stating. It is not if the map could not be examined and no fault shows wrong
    /// values.
    bool can_tell() const;

    /// No fault was found, and the share is no more than true maps get.
    bool is_sound() const { return faults() == 0 && cannot_tell.empty() && wrong_share < 0.06; }

    /// One line, such as "About 19 % of the measured depth is wrong".
    std::string headline() const;

    /// Those that are methods, each once, in the order in which to apply them.
    std::vector<Remedy> remedies() const;
};

/// What to add when a verdict is sound.
inline constexpr std::string_view sound_verdict_caveat = "A wrong scale or a smoothly wrong surface would not show.";

using VerdictPtr = std::shared_ptr<const Verdict>;

/// A glance keeps up with a playing sequence. It follows the sequence's alignment instead of searching, and aligns and
/// detects on a small picture. docs/methods/verdict.md says how well the two agree.
enum class Care { Full, Glance };

/// Examines the input's depth, with its texture and its neighbouring frames where it has them. It is cached.
VerdictPtr diagnose(const MethodInput& input, const Context& context = {}, Care care = Care::Full);

/// For keeping: a long sequence's maps would fill the memory.
Verdict without_maps(Verdict verdict);

/// What holds for a sequence: the mean share, and the findings of at least half of its frames. The list is not empty.
Verdict typical_verdict(const std::vector<Verdict>& frames);

}  // namespace depthlens
