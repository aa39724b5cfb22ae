#pragma once

#include <QStringList>

#include "core/data/chart.h"
#include "core/pipeline/frame_scores.h"

namespace depthlens::ui {

/// Follows a layer's name in the choice that plots all its method's figures.
inline const QString all_figures = ": all";

/// What can be plotted over time: each score for all layers, and all figures of one layer.
QStringList plot_choices(const std::vector<FrameScores>& frames);

struct TimelineCurves {
    std::vector<Curve> curves;  ///< each with a point for every frame
    bool are_shares = false;    ///< and given in per cent
    bool are_mixed = false;     ///< of different quantities
};

TimelineCurves curves_for(const std::vector<FrameScores>& frames, const QString& choice);

}  // namespace depthlens::ui
