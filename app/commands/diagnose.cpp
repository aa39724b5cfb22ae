#include <fmt/format.h>

#include "app/commands/command.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/remedies.h"

namespace depthlens::cli {
namespace {

Results results_of(const Finding& finding) {
    Results one;
    one.set("kind", std::string(finding.name()));
    one.set("severity", std::string(severity_names.at(static_cast<size_t>(finding.severity))));
    one.set("sentence", finding.sentence);
    one.set("cause", finding.cause);
    one.set("remedy", finding.remedy.advice);
    one.set("method", std::string(finding.remedy.method));
    one.set("size", finding.size);
    one.set("unit", std::string(finding.unit));
    one.set("example", std::vector<double>{std::round(finding.example.x), std::round(finding.example.y)});
    return one;
}

std::string prose_of(const Verdict& verdict) {
    std::string text = verdict.headline() + ".\n";
    if (verdict.is_sound()) text += fmt::format("{}\n", sound_verdict_caveat);
    if (!verdict.cannot_tell.empty()) text += verdict.cannot_tell + "\n";
    for (const Finding& finding : verdict.findings) {
        text += fmt::format("\n{} ({}): {}\n  {}\n  {}\n", severity_names.at(static_cast<size_t>(finding.severity)),
                            finding.name(), finding.sentence, finding.cause, finding.remedy.advice);
    }
    return text + "\n";
}

class Diagnose : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        flags.output("-o,--output", chance_, "Write each pixel's chance of being wrong to this PFM.");
        flags.output("--mended", mended_, "Write the depth after every remedy that is a method, as Mend all does.");
        flags.toggle("--fail-on-fault", fails_on_fault_, "End with status 1 if a finding is a fault.");
    }

    void run(Invocation& invocation) override {
        EvaluationRequest request = invocation.first_request(*recipe_);
        Invocation::require(request.frame->first().depth != nullptr, "--depth");
        const auto chance = invocation.writer(chance_), mended = invocation.writer(mended_);
        StageCache cache;
        const auto at = [&](int index) -> const EvaluationRequest& {
            request.frame = request.source->frame(request.index = index, {});
            cache.next_frame();
            return request;
        };
        std::vector<Verdict> verdicts;
        std::vector<int> readable;
        invocation.each_frame([&](const Invocation::Turn& turn) {
            const Verdict verdict =
                *invocation.compute([&] { return verdict_of(depth_layer, at(turn.index), cache, turn.context); });
            turn.results.set("wrong_share", verdict.wrong_share);
            turn.results.set("faults", verdict.faults());
            const auto maps = [&] { return result_of({.method = &method_named("diagnose")}, request, cache); };
            if (chance) chance->write(turn.index, maps()->content);
            invocation.offer("chance", turn.index, [&] { return maps()->content; });
            for (size_t i = 0; i < verdict.findings.size(); ++i)
                invocation.offer(fmt::format("where {}", verdict.findings[i].name()), turn.index,
                                 [&] { return maps()->stages.at(i).get(); });
            verdicts.push_back(without_maps(verdict));
            readable.push_back(turn.index);
        });
        if (chance) chance->commit();
        const Verdict typical = typical_verdict(verdicts);
        if (mended || invocation.caller_wants("mended")) {
            const LayerId last = mend_all(request.recipe, depth_layer, typical);
            for (const int index : readable) {
                const EvaluationRequest& frame = at(index);
                const LayerContent content =
                    invocation.compute([&] { return content_of(last, frame, cache, {invocation.context().stop}); });
                if (mended) mended->write(index, content, frame.frame->first());
                invocation.offer("mended", index, [&] { return content; });
            }
            if (mended) mended->commit();
        }
        report(typical, invocation);
    }

private:
    void report(const Verdict& verdict, Invocation& invocation) const {
        invocation.results.set("faults", verdict.faults());
        if (fails_on_fault_ && verdict.faults() > 0) invocation.verdict = verdict.findings[0].sentence;
        if (!invocation.common_flags().json) {
            fmt::print("{}", prose_of(verdict));
            return;
        }
        std::vector<Results> findings;
        for (const Finding& finding : verdict.findings) findings.push_back(results_of(finding));
        invocation.results.set("headline", verdict.headline());
        invocation.results.set("cannot_tell", verdict.cannot_tell);
        invocation.results.set("findings", findings);
    }

    Recipe* recipe_ = nullptr;
    Path chance_, mended_;
    bool fails_on_fault_ = false;
};

}  // namespace

std::unique_ptr<Command> make_diagnose_command() {
    return std::make_unique<Diagnose>();
}

}  // namespace depthlens::cli
