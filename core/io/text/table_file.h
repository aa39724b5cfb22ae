#pragma once

#include <cmath>
#include <string>

#include "core/base/files.h"

namespace depthlens {

struct ScoredItem {
    int line = 0;                        ///< in the file, from 1
    Path depth, texture, other_texture;  ///< empty where not given
    std::string scene;
    double score = 0;
    double deviation = NAN;  ///< of the opinions that the score is the mean of
    std::string distortion;  ///< the name of its kind; may be empty
};

struct MetricColumn {
    std::string name;
    std::vector<double> values;  ///< one for each item; NaN for a blank
};

struct ScoreTable {
    std::string score_name;  ///< its heading
    std::vector<ScoredItem> items;
    std::vector<MetricColumn> metrics;
    std::vector<std::string> remarks;  ///< what was guessed or left out
};

/// Reads a table of files and their scores, as spreadsheets in any locale save it. Throws InputError.
ScoreTable read_score_table(const Path& path);

}  // namespace depthlens
