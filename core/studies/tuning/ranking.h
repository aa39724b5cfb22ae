#pragma once

#include "core/data/chart.h"
#include "core/pipeline/frame_scores.h"

namespace depthlens {

/// A frame's depth maps by the drawn detector's BPR or by the verdict, the best first.
struct Ranking {
    struct Entry {
        LayerId layer;
        std::string name;
        FrameScores scores;
        int true_rank = 0;  ///< by wrong pixels, from 1; 0 without a truth
    };

    std::vector<Entry> entries;

    /// Between BPR and the true share of wrong pixels; NaN without a truth, or for fewer than three maps.
    double pearson = NAN, spearman = NAN;

    /// BPR against the true error, with the line of least squares: figures 12 and 13 of the paper. Without a truth it
    /// has no curves.
    Chart scatter;
    std::vector<LayerId> dots;  ///< the layer of each point of its first curve

    std::string csv() const;
};

/// Of the layers that have been assessed, by the score of this key.
Ranking rank_layers(const Snapshot& snapshot, std::string_view by = "bpr_all");

}  // namespace depthlens
