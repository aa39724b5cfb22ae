#include "app/cli/tuning_command.h"
#include "core/studies/tuning/ranking.h"

namespace depthlens::cli {
namespace {

class Rank : public TuningCommand {
    void declare_own(Flags& flags) override {
        flags.path("-o,--output", chart_, "Write BPR against the true error to this SVG.");
        flags.text("--by", "bpr_all|wrong_share", "The score that orders the maps. Default: bpr_all.",
                   [this](const std::string& key) {
                       if (key != "bpr_all" && key != "wrong_share")
                           throw InputError("--by is '" + key + "', but must be bpr_all or wrong_share");
                       by_ = key;
                   });
    }

    void run_on(const EvaluationRequest& at, Invocation& invocation) override {
        Invocation::require(at.frame->first().texture && at.frame->first().depth, "--texture and --depth");
        Invocation::require(chart_.empty() || at.frame->truth(), "--truth for its chart");
        EvaluationRequest judged = at;
        judged.with_verdicts = true;
        const Ranking ranking =
            invocation.compute([&] { return rank_layers(evaluate(judged, cache_, invocation.context()), by_); });
        std::vector<Results> maps;
        for (const Ranking::Entry& entry : ranking.entries) {
            Results& map = maps.emplace_back();
            map.set("name", entry.name);
            add_scores(entry.scores, map);
            if (entry.true_rank > 0) map.set("true_rank", entry.true_rank);
        }
        invocation.write_chart_and_table(chart_, {ranking.scatter}, ranking.csv());
        invocation.results.set("maps", maps);
        invocation.results.set("pearson", ranking.pearson);
        invocation.results.set("spearman", ranking.spearman);
    }

    std::string by_ = "bpr_all";
};

}  // namespace

std::unique_ptr<Command> make_rank_command() {
    return std::make_unique<Rank>();
}

}  // namespace depthlens::cli
