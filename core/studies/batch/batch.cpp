#include "core/studies/batch/batch.h"

#include <fmt/format.h>
#include <zlib.h>

#include <mutex>

#include "core/base/parallel.h"
#include "core/io/recordings/recording.h"
#include "core/io/sources/frame_cache.h"
#include "core/io/sources/frame_list.h"
#include "core/io/text/versioned_json.h"
#include "core/io/writers/sequence_writer.h"
#include "core/methods/truth/measures.h"
#include "core/pipeline/confidence.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/frame_scores.h"
#include "core/pipeline/open_input.h"
#include "core/pipeline/project.h"

namespace depthlens {
namespace {

const std::string of_result = "result_";

ColumnFlags list_columns;

std::string fault_column(std::string_view kind) {
    std::string column = fmt::format("fault_{}", kind);
    std::ranges::replace(column, '-', '_');
    return column;
}

/// What gets one row.
struct Job {
    ListedPair pair;
    FrameSourcePtr sequence;  ///< null unless the job is one frame of it
    int frame = 0;
    DepthPtr sample;
    std::shared_ptr<StageCache> cache;  ///< shared by the frames of a sequence, for what is pooled over it
};

FrameSourcePtr open_pair(ListedPair& pair) {
    if (!pair.folder.empty()) pair.spec = discover({pair.folder}, pair.spec);
    const Path& present = pair.spec.main_path();
    if (pair.spec.texture.empty() || pair.spec.depth.empty())
        throw InputError(present.empty() ? Path(pair.name) : present,
                         pair.spec.depth.empty() ? "it has no depth map" : "it has no colour image");
    return std::make_shared<FrameCache>(open_input(pair.spec));
}

std::vector<Job> jobs_for(const BatchRequest& request, std::vector<std::string>& remarks) {
    std::error_code absent;
    const InputSpec flags = reading_flags(request.flags);
    std::vector<Job> jobs;
    const bool is_folder = std::filesystem::is_directory(request.pairs, absent);
    const PairList list = is_folder || is_named_as_bag(request.pairs)
                              ? PairList{pairs_in_folder(request.pairs, flags)}
                              : read_pair_list(request.pairs, flags, list_columns);
    remarks = list.remarks;
    for (const ListedPair& pair : list.pairs) jobs.push_back({pair});
    if (jobs[0].pair.folder != request.pairs) return jobs;

    Job whole = std::exchange(jobs, {}).front();
    whole.sequence = open_pair(whole.pair);
    whole.cache = std::make_shared<StageCache>();
    whole.sample = sample_depths(*whole.sequence, *first_readable_frame(*whole.sequence));
    for (whole.frame = 0; whole.frame < whole.sequence->frame_count(); ++whole.frame) {
        const FrameInfo info = whole.sequence->info(whole.frame);
        whole.pair.name = info.name.empty() ? fmt::format("frame {}", info.number) : info.name;
        jobs.push_back(whole);
    }
    return jobs;
}

/// Those of `measure_columns`, for a layer with a depth map in a frame with a truth.
std::vector<Score> measure_scores(const Measures& measures, const Layer& layer, const EvaluationRequest& at,
                                  StageCache& cache, const Context& context) {
    std::vector<Score> scores;
    scores.reserve(all_measures.size());
    for (const Measure measure : all_measures)
        scores.push_back({.key = std::string(info_of(measure).key), .value = measures[measure].value});
    // A batch without the verdict is meant to be fast, and runs no detector but the chosen one.
    if (!layer.assessment->comparison || (!at.with_verdicts && at.recipe.draws_papers_detector())) return scores;
    if (const MapPtr chance = chance_of_being_wrong(layer.id, at, cache, context)) {
        const Sparsification found = sparsify(chance->values, *layer.assessment->comparison);
        scores.push_back({.key = "auc", .value = found.auc});
        scores.push_back({.key = "auc_optimal", .value = found.auc_optimal});
        scores.push_back({.key = "auc_random", .value = found.auc_random});
    }
    return scores;
}

void score_frames(EvaluationRequest at, const std::vector<int>& indices, Fit fit, BatchRow& row, StageCache& cache,
                  const Context& context) {
    std::vector<std::pair<LayerId, std::string>> layers{{depth_layer, ""}};
    if (!at.recipe.steps.empty()) layers.emplace_back(at.recipe.steps.back().id, of_result);
    std::map<std::string, std::vector<double>> values;
    for (const int index : indices) {
        at.index = index;
        at.frame = at.source->frame(index, context);
        if (indices.size() > 1) cache.next_frame();
        for (const auto& [id, prefix] : layers) {
            const Layer layer = evaluate_layer(id, at, cache, context);
            FrameScores found = scores_of(layer);
            if (!found.failure.empty()) throw InputError(found.failure);
            if (layer.assessment && at.frame->truth()) {
                const Measures measures =
                    measure_against_truth(*layer.content.depth, *at.frame->truth(), at.frame->first().camera, fit);
                row.words[prefix + "fit"] = name_of(measures.fit);
                std::ranges::copy(measure_scores(measures, layer, at, cache, context),
                                  std::back_inserter(found.scores));
            }
            for (const std::string_view kind :
                 layer.verdict ? std::span(finding_names) : std::span<const std::string_view>()) {
                const auto is_it = [kind](const Finding& one) {
                    return one.name() == kind && one.severity == Severity::Fault;
                };
                values[prefix + fault_column(kind)].push_back(std::ranges::any_of(layer.verdict->findings, is_it) ? 1
                                                                                                                  : 0);
            }
            for (const Score& score : found.scores) {
                if (std::isfinite(score.value)) values[prefix + score.key].push_back(score.value);
            }
        }
    }
    row.numbers = {{"frames", indices.size()}, {"width", at.frame->size().width}, {"height", at.frame->size().height}};
    for (const auto& [key, list] : values) row.numbers[key] = cv::mean(list)[0];
}

BatchRow run_job(Job job, const BatchRequest& request, const Context& context) {
    BatchRow row{job.pair.name};
    try {
        EvaluationRequest at{.recipe = request.recipe,
                             .source = job.sequence,
                             .thoroughness = Thoroughness::DrawnOnly,
                             .sequence_sample = job.sample,
                             .with_verdicts = request.with_verdicts};
        std::vector<int> indices{job.frame};
        if (!job.sequence) {
            at.source = open_pair(job.pair);
            at.sequence_sample = sample_depths(*at.source, *at.source->frame(0, context), context);
            indices = indices_in({}, at.source->frame_count());
        }
        StageCache own;
        score_frames(at, indices, request.fit, row, job.cache ? *job.cache : own, context);
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception& error) {
        row.error = describe(error);
    }
    row.input = job.pair.spec;
    row.frame = job.frame;
    row.texture = job.pair.spec.texture.string();
    row.depth = job.pair.spec.depth.string();
    return row;
}

/// Without the options that came after the first batch files, where they are at their defaults, so that those resume.
std::string without_later_defaults(const std::string& project) {
    Json json = Json::parse(project);
    const auto strip = [](Json& options) {
        for (const auto& [key, usual] : {std::pair("use-second-view", Json("yes")),
                                         {"neighbours", 4},
                                         {"use-sensor-confidence", "yes"},
                                         {"upsample", "yes"}}) {
            if (options.contains(key) && options[key] == usual) options.erase(key);
        }
    };
    strip(json["verified"]);
    if (json.contains("results")) {
        for (Json& step : json["results"]) strip(step["options"]);
    }
    return json.dump(2) + "\n";
}

/// A short mark that changes with anything that changes the numbers. It begins with a letter, so that it stays text.
std::string mark_of(const BatchRequest& request) {
    std::string settings =
        without_later_defaults(project_to_json({.input = reading_flags(request.flags), .recipe = request.recipe}, {}));
    if (request.fit != Fit::Auto)
        settings += name_of(request.fit);  // files from before there was a fit keep their mark
    return fmt::format("s{:08x}", crc32_z(0, reinterpret_cast<const Bytef*>(settings.data()), settings.size()));
}

}  // namespace

void use_in_batch_lists(ColumnFlags columns) {
    list_columns = std::move(columns);
}

std::vector<std::string> batch_columns(const Recipe& recipe) {
    const std::vector<std::string> scores{"bpr_all", "bpr_boundary", "holes", "pbmp", "rmse", "precision", "recall"};
    std::vector<std::string> columns{"frames", "width", "height"};
    columns.insert(columns.end(), scores.begin(), scores.end());
    if (recipe.steps.empty()) return columns;
    for (const std::string& score : scores) columns.push_back(of_result + score);
    for (const char* figure : {"score", "psnr", "bits"}) columns.push_back(of_result + figure);
    return columns;
}

std::vector<std::string> verdict_columns(const Recipe& recipe) {
    std::vector<std::string> columns{"wrong_share", "faults"};
    for (const std::string_view kind : finding_names) columns.push_back(fault_column(kind));
    if (!recipe.steps.empty()) columns.insert(columns.end(), {of_result + "wrong_share", of_result + "faults"});
    return columns;
}

std::vector<std::string> measure_columns(const Recipe& recipe) {
    std::vector<std::string> columns{"fit"};
    for (const Measure measure : all_measures) columns.emplace_back(info_of(measure).key);
    columns.insert(columns.end(), {"auc", "auc_optimal", "auc_random"});
    if (recipe.steps.empty()) return columns;
    for (size_t i = 0, count = columns.size(); i < count; ++i) columns.push_back(of_result + columns[i]);
    return columns;
}

int BatchOutcome::failed() const {
    return static_cast<int>(std::ranges::count_if(rows, [](const BatchRow& row) { return !row.error.empty(); }));
}

BatchOutcome run_batch(const BatchRequest& request, const Context& context,
                       const std::function<void(const BatchRow&)>& on_row) {
    InputGuard({request.pairs}).check(request.output);
    BatchOutcome outcome;
    const std::vector<Job> all = jobs_for(request, outcome.remarks);
    std::vector<std::string> later_columns = verdict_columns(request.recipe);
    std::ranges::copy(measure_columns(request.recipe), std::back_inserter(later_columns));
    ResultFile file(request.output, batch_columns(request.recipe), later_columns, mark_of(request), request.restart);
    std::vector<std::string> names;
    std::vector<std::pair<const Job*, size_t>> waiting;
    for (size_t i = request.shard - 1; i < all.size(); i += request.shard_count) {
        const std::optional<BatchRow> earlier = file.find(names.emplace_back(all[i].pair.name));
        if (!earlier) waiting.emplace_back(&all[i], outcome.rows.size());
        outcome.rows.push_back(earlier.value_or(BatchRow()));
        BatchRow& row = outcome.rows.back();
        row.name = names.back();
        row.frame = all[i].frame;
        row.input = all[i].pair.spec.empty() ? InputSpec{.texture = row.texture, .depth = row.depth} : all[i].pair.spec;
        if (earlier && on_row) on_row(row);
    }
    outcome.resumed = static_cast<int>(names.size() - waiting.size());
    std::mutex mutex;
    const double done = outcome.resumed / std::max(1.0, static_cast<double>(names.size()));
    parallel_blocks(static_cast<int>(waiting.size()), 1, context.part(done, 1), [&](int i, int) {
        const BatchRow& row = outcome.rows[waiting[i].second] = run_job(*waiting[i].first, request, {context.stop});
        const std::lock_guard lock(mutex);
        file.add(row);
        if (on_row) on_row(row);
    });
    file.sort(names);
    return outcome;
}

}  // namespace depthlens
