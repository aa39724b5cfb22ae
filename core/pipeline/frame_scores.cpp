#include "core/pipeline/frame_scores.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/file_stamp.h"
#include "core/data/method.h"
#include "core/io/text/csv.h"

namespace depthlens {

double FrameScores::value_of(std::string_view key) const {
    const auto found = std::ranges::find(scores, key, &Score::key);
    return found == scores.end() ? NAN : found->value;
}

void add_new_kinds(const FrameScores& frame, std::vector<Score>& kinds) {
    for (const Score& score : frame.scores) {
        if (std::ranges::none_of(kinds, [&](const Score& known) { return known.key == score.key; }))
            kinds.push_back(score);
    }
}

FrameScores scores_of(const Layer& layer) {
    FrameScores own{.failure = layer.failure};
    if (layer.result) {
        for (const Figure& figure : layer.result->figures)
            own.scores.push_back({figure.key, figure.label, layer.name, figure.value, false, layer.id, true});
    }
    if (!layer.assessment) return own;
    const Assessment& assessment = *layer.assessment;
    const auto add = [&](const char* key, const std::string& label, double value, bool is_share = true) {
        own.scores.push_back({key, label, layer.name, value, is_share, layer.id});
    };
    if (assessment.misalignment) {
        const std::string detector = fmt::format(" ({})", assessment.detector->id);
        add("bpr_all", "BPR" + detector, assessment.rate().all);
        add("bpr_boundary", "Boundary BPR" + detector, assessment.rate().boundary);
    }
    const cv::Mat1b& valid = layer.content.depth->valid;
    add("holes", "Holes", 1 - cv::countNonZero(valid) / static_cast<double>(valid.total()));
    if (layer.verdict) {
        add("wrong_share", std::string(wrong_share_label),
            layer.verdict->can_tell() ? layer.verdict->wrong_share : NAN);
        add("faults", "Faults", layer.verdict->faults(), false);
    }
    if (!assessment.comparison) return own;
    const ErrorScores error = error_scores(*assessment.comparison);
    add("pbmp", "Wrong pixels", error.pbmp);
    add("rmse", "RMSE", error.rmse, false);
    if (!assessment.misalignment) return own;
    const DetectorScores found = detector_scores(assessment.bad(), *assessment.comparison);
    add("precision", "Precision", found.precision());
    add("recall", "Recall", found.recall());
    add("f1", "F1 score", 2.0 * found.hits / std::max(1, 2 * found.hits + found.false_alarms + found.misses));
    return own;
}

FrameScores scores_of(const Snapshot& snapshot) {
    FrameScores frame{.failure = snapshot.failure};
    for (const Layer& layer : snapshot.layers) {
        if (layer.id == truth_layer) continue;
        const FrameScores own = scores_of(layer);
        frame.scores.insert(frame.scores.end(), own.scores.begin(), own.scores.end());
    }
    return frame;
}

void score_frames(const EvaluationRequest& whole, const std::vector<int>& indices, const Context& context,
                  const std::function<void(int, FrameScores)>& take) {
    EvaluationRequest request = whole;
    StageCache cache;
    for (size_t done = 0; done < indices.size(); ++done) {
        context.report(static_cast<double>(done) / static_cast<double>(indices.size()));
        request.index = indices[done];
        cache.next_frame();
        FrameScores scores;
        try {
            request.frame = request.source->frame(request.index, {context.stop});
            scores = scores_of(evaluate(request, cache, {context.stop}));
        } catch (const InputChanged&) {
            throw;
        } catch (const InputError& error) {
            scores.failure = error.what();
        }
        take(request.index, std::move(scores));
    }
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
