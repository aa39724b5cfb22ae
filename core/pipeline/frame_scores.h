#pragma once

#include "core/model/frame_source.h"
#include "core/pipeline/snapshot.h"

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

struct FrameScores {
    std::vector<Score> scores;
    std::string failure;  ///< why the frame could not be read

    bool is_known() const { return !scores.empty() || !failure.empty(); }
};

FrameScores scores_of(const Snapshot& snapshot);

/// The mean of a layer's score over these frames, leaving out those that have none. NaN while any is not known.
double mean_score(const std::vector<FrameScores>& frames, const std::vector<int>& indices, const LayerId& layer,
                  const std::string& key);

/// A row for each frame of the source, and a column for each score.
std::string scores_as_csv(const FrameSource& source, const std::vector<FrameScores>& frames);

}  // namespace depthlens
