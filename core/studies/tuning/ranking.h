#pragma once

#include "core/data/chart.h"
#include "core/pipeline/frame_scores.h"
#include "core/studies/tuning/yardstick.h"

namespace depthlens {

/// A frame's depth maps by the drawn detector's BPR or by the verdict, the best first.
struct Ranking {
    struct Entry {
        LayerId layer;
        std::string name;
        FrameScores scores;
        double error = NAN;  ///< by the yardstick
        int true_rank = 0;   ///< by that error, from 1; 0 without it
    };

    std::vector<Entry> entries;

    /// Between the score and the error; NaN for fewer than three maps that have both.
    double pearson = NAN, spearman = NAN;

    /// The one against the other, with the line of least squares. Without errors it has no curves.
    Chart scatter;
    std::vector<LayerId> dots;  ///< the layer of each point of its first curve

    std::string error_key;  ///< of the score that holds the error
    std::vector<std::string> remarks;

    std::string csv() const;
};

/// Of the layers that have been assessed, by the score of this key. Against the boundary, BPR is the boundary's too.
Ranking rank_layers(const Snapshot& snapshot, std::string_view by = "bpr_all", Yardstick against = Yardstick::Truth,
                    const Context& context = {});

}  // namespace depthlens
