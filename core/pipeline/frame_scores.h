#pragma once

#include "core/pipeline/evaluation.h"

namespace depthlens {

/// One number for one frame.
struct Score {
    std::string key;    ///< as in the command line's JSON
    std::string label;  ///< for people
    std::string layer;  ///< the name of the layer that it describes
    double value = 0;
    bool is_share = false;  ///< from 0 to 1, and shown in per cent
    LayerId layer_id;
    bool is_figure = false;  ///< the method that made the layer measured it
};

inline constexpr std::string_view wrong_share_label = "Estimated wrong";

struct FrameScores {
    std::vector<Score> scores;
    std::string failure;  ///< why the frame could not be read

    bool is_known() const { return !scores.empty() || !failure.empty(); }

    /// Of the first score with this key; NaN if there is none.
    double value_of(std::string_view key) const;
};

FrameScores scores_of(const Layer& layer);
FrameScores scores_of(const Snapshot& snapshot);

/// Appends the frame's scores whose keys are not among `kinds` yet.
void add_new_kinds(const FrameScores& frame, std::vector<Score>& kinds);

/// Scores the frames of `indices` one by one, with a cache of their own.
void score_frames(const EvaluationRequest& whole, const std::vector<int>& indices, const Context& context,
                  const std::function<void(int, FrameScores)>& take);

/// The mean of a layer's score over these frames, leaving out those that have none. NaN while any is not known.
double mean_score(const std::vector<FrameScores>& frames, const std::vector<int>& indices, const LayerId& layer,
                  const std::string& key);

/// A row for each frame of the source, and a column for each score.
std::string scores_as_csv(const FrameSource& source, const std::vector<FrameScores>& frames);

}  // namespace depthlens
