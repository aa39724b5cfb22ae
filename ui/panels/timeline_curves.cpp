#include "ui/panels/timeline_curves.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace depthlens::ui {
namespace {

/// Labels may differ from frame to frame, as when the first has no past; the fullest frame's stand for all.
std::span<const Score> typical_scores(const std::vector<FrameScores>& frames) {
    const auto known = [](const FrameScores& frame) {
        return std::ranges::count_if(frame.scores, [](const Score& score) { return !std::isnan(score.value); });
    };
    const auto fullest =
        std::ranges::max_element(frames, [&](const auto& a, const auto& b) { return known(a) < known(b); });
    return fullest == frames.end() ? std::span<const Score>() : fullest->scores;
}

QString whole_layer(const Score& score) {
    return QString::fromStdString(score.layer) + all_figures;
}

}  // namespace

QStringList plot_choices(const std::vector<FrameScores>& frames) {
    QStringList choices;
    for (const Score& score : typical_scores(frames)) {
        if (score.is_figure) choices << whole_layer(score);
        choices << QString::fromStdString(score.label);
    }
    if (choices.contains("Holes")) choices << QString::fromUtf8(wrong_share_label);  // choosing it computes it
    choices.removeDuplicates();
    return choices;
}

TimelineCurves curves_for(const std::vector<FrameScores>& frames, const QString& choice) {
    TimelineCurves plotted;
    for (const Score& wanted : typical_scores(frames)) {
        const bool of_whole_layer = wanted.is_figure && choice == whole_layer(wanted);
        if (!of_whole_layer && choice.toStdString() != wanted.label) continue;
        plotted.are_mixed = of_whole_layer;
        plotted.are_shares = wanted.is_share;
        Curve& curve = plotted.curves.emplace_back(Curve{of_whole_layer ? wanted.label : wanted.layer});
        for (const FrameScores& frame : frames) {
            const auto found = std::ranges::find_if(frame.scores, [&](const Score& score) {
                return score.layer_id == wanted.layer_id && score.key == wanted.key;
            });
            curve.points.emplace_back(static_cast<double>(curve.points.size()),
                                      found == frame.scores.end() ? NAN : found->value * (wanted.is_share ? 100 : 1));
        }
    }
    return plotted;
}

}  // namespace depthlens::ui
