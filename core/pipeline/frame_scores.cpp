#include "core/pipeline/frame_scores.h"

#include <algorithm>
#include <cmath>

#include "core/io/csv.h"
#include "core/pipeline/assessment.h"
#include "core/pipeline/method.h"

namespace depthlens {

namespace {

void add_figures(const Layer& layer, std::vector<Score>& scores) {
    for (const Figure& figure : layer.result->figures)
        scores.push_back({figure.key, figure.label, layer.name, figure.value, false, layer.id, true});
}

}  // namespace

FrameScores scores_of(const Snapshot& snapshot) {
    FrameScores frame{.failure = snapshot.failure};
    for (const Layer& layer : snapshot.layers) {
        if (layer.result) add_figures(layer, frame.scores);
        if (!layer.assessment || layer.id == truth_layer) continue;
        const Assessment& assessment = *layer.assessment;
        const auto add = [&](const char* key, const std::string& label, double value, bool is_share) {
            frame.scores.push_back({key, label, layer.name, value, is_share, layer.id});
        };
        if (assessment.inspection) {
            const std::string detector = assessment.detector == Detector::Paper ? " (paper)" : " (verified)";
            add("bpr_all", "BPR" + detector, assessment.rate().all, true);
            add("bpr_boundary", "Boundary BPR" + detector, assessment.rate().boundary, true);
        }
        const cv::Mat1b& valid = layer.content.depth->valid;
        add("holes", "Holes", 1 - cv::countNonZero(valid) / static_cast<double>(valid.total()), true);
        if (assessment.comparison) {
            const ErrorScores error = error_scores(*assessment.comparison);
            add("pbmp", "Wrong pixels", error.pbmp, true);
            add("rmse", "RMSE", error.rmse, false);
        }
    }
    return frame;
}

double mean_score(const std::vector<FrameScores>& frames, const std::vector<int>& indices, const LayerId& layer,
                  const std::string& key) {
    double sum = 0, count = 0;
    for (const int index : indices) {
        if (!frames.at(index).is_known()) return NAN;
        for (const Score& score : frames[index].scores) {
            if (score.layer_id != layer || score.key != key || std::isnan(score.value)) continue;
            sum += score.value;
            ++count;
        }
    }
    return sum / count;
}

std::string scores_as_csv(const FrameSource& source, const std::vector<FrameScores>& frames) {
    // Two layers may have one name, so a column is a title and which of that title's scores it is.
    std::vector<std::string> titles;
    std::vector<std::vector<double>> rows;
    for (const FrameScores& frame : frames) {
        std::vector<double>& row = rows.emplace_back();
        std::vector<bool> taken;
        for (const Score& score : frame.scores) {
            const std::string title = score.layer.empty() ? score.key : score.layer + " " + score.key;
            taken.resize(titles.size() + 1);
            size_t column = 0;
            while (column < titles.size() && (titles[column] != title || taken[column])) ++column;
            if (column == titles.size()) titles.push_back(title);
            taken[column] = true;
            row.resize(titles.size(), NAN);
            row[column] = score.value;
        }
    }
    std::vector<std::string> cells{"frame", "name"};
    for (const std::string& title : titles) cells.push_back(csv_text(title));
    cells.emplace_back("error");
    std::string csv = csv_line(cells);
    for (int i = 0; i < std::ssize(frames); ++i) {
        const FrameInfo info = source.info(i);
        cells = {std::to_string(info.number), csv_text(info.name)};
        rows[i].resize(titles.size(), NAN);
        for (const double value : rows[i]) cells.push_back(csv_number(value));
        cells.push_back(csv_text(frames[i].failure));
        csv += csv_line(cells);
    }
    return csv;
}

}  // namespace depthlens
