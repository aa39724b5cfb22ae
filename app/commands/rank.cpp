#include "app/commands/tuning_command.h"
#include "core/methods/misalignment/inspection.h"
#include "core/studies/tuning/ranking.h"

namespace depthlens::cli {
namespace {

class Rank : public TuningCommand {
    void declare_own(Flags& flags) override {
        flags.output("-o,--output", chart_, "Write the score against the true error to this SVG.");
        flags.text("--by", "bpr_all|wrong_share", "The score that orders the maps. Default: bpr_all.",
                   [this](const std::string& key) {
                       if (key != "bpr_all" && key != "wrong_share")
                           throw InputError("--by is '" + key + "', but must be bpr_all or wrong_share");
                       by_ = key;
                   });
        flags.text("--against", "truth|boundary|view",
                   "What the score is set against: the truly wrong pixels (the default), those of the boundary region, "
                   "or the error of the view that each map renders.",
                   [this](const std::string& name) {
                       against_ = static_cast<Yardstick>(place_among(yardstick_names, name, "--against"));
                   });
    }

    void run_on(const EvaluationRequest& at, Invocation& invocation) override {
        Invocation::require(at.frame->first().texture && at.frame->first().depth, "--texture and --depth");
        if (against_ == Yardstick::View)
            Invocation::require(at.frame->truth() || at.frame->view(1).texture,
                                "--other-texture or --truth to judge the views by");
        else if (against_ == Yardstick::Boundary)
            Invocation::require(at.frame->truth() != nullptr, "--truth");
        else
            Invocation::require(chart_.empty() || at.frame->truth(), "--truth for its chart");
        EvaluationRequest judged = at;
        judged.with_verdicts = true;
        const Ranking ranking = invocation.compute(
            [&] { return rank_layers(evaluate(judged, cache_, invocation.context()), by_, against_); });
        for (const std::string& remark : ranking.remarks) invocation.note(remark);
        std::vector<Results> maps;
        for (const Ranking::Entry& entry : ranking.entries) {
            Results& map = maps.emplace_back();
            map.set("name", entry.name);
            add_scores(entry.scores, map);
            if (entry.true_rank > 0) map.set("true_rank", entry.true_rank);
        }
        invocation.write_chart_and_table(chart_, {ranking.scatter}, ranking.csv());
        invocation.results.set("maps", maps);
        invocation.results.set("boundary_region", std::string(name_of(boundary_region_of(*at.frame))));
        invocation.results.set("pearson", ranking.pearson);
        invocation.results.set("spearman", ranking.spearman);
    }

    std::string by_ = "bpr_all";
    Yardstick against_ = Yardstick::Truth;
};

}  // namespace

std::unique_ptr<Command> make_rank_command() {
    return std::make_unique<Rank>();
}

}  // namespace depthlens::cli
