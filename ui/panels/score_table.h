#pragma once

#include <QStringList>

#include "core/methods/truth/fit.h"
#include "core/methods/truth/sparsification.h"
#include "core/pipeline/recipe.h"

namespace depthlens::ui {

/// The scores that are shown together, in the order of their list.
enum class ScoreSet { Overview, Depth, Disparity, Confidence };

struct ScoreRequest {
    SnapshotPtr snapshot;
    Recipe recipe;
    ScoreSet set = ScoreSet::Overview;
    Region region;
    Fit fit = Fit::Auto;
};

/// A row for each depth layer.
struct ScoreTable {
    struct Cell {
        QString text, tooltip;
    };

    std::vector<Cell> headings;
    std::vector<std::vector<Cell>> rows;
    std::vector<std::pair<LayerId, Sparsification>> curves;  ///< of each row, for ScoreSet::Confidence
};

QString fit_label(Fit fit);

/// It is slow enough to need a worker.
ScoreTable score_table(const ScoreRequest& request, const Context& context);

}  // namespace depthlens::ui
