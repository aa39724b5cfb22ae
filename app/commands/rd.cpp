#include <fmt/format.h>

#include "app/commands/command.h"
#include "app/commands/method_flags.h"
#include "core/pipeline/catalogue.h"
#include "core/studies/rate/denoising_rate_study.h"
#include "core/studies/rate/depth_rate_study.h"
#include "core/studies/rate/multiview_rate_study.h"

namespace depthlens::cli {
namespace {

Results results_of(const RateStudy& study, const RateCurve& curve) {
    Results results;
    results.set("variant", curve.key);
    std::vector<Results> points;
    for (const RatePoint& point : curve.points) {
        Results& row = points.emplace_back();
        row.set("qp", point.qp);
        row.set("bits_per_frame", point.bits.value());
        for (const RateMetricInfo& info : study.metrics())
            row.set(std::string(info.key), point.score(info.metric).value());
    }
    for (const RateMetricInfo& info : &curve == study.curves.data() ? std::vector<RateMetricInfo>() : study.metrics()) {
        const RateGain gain = study.gain_of(curve, info.metric);
        if (info.is_psnr) results.set(fmt::format("bd_rate_{}", info.key), gain.rate);
        results.set(fmt::format("bd_{}", info.key), gain.quality);
    }
    results.set("points", points);
    return results;
}

/// Draws rate-distortion curves, and gives each against the first.
class RateCommand : public Command {
public:
    void run(Invocation& invocation) final {
        invocation.first_frame();
        invocation.check_chart_and_table(chart_);
        const RateStudy study = invocation.compute([&] { return measure(invocation.source(), invocation.context()); });
        invocation.write_chart_and_table(chart_, study.charts(), study.csv());
        for (const std::string& remark : study.remarks) invocation.note(remark);
        std::vector<Results> curves;
        for (const RateCurve& curve : study.curves) curves.push_back(results_of(study, curve));
        invocation.results.set("frames", study.frames);
        invocation.results.set("curves", curves);
    }

protected:
    void declare_study(Flags& flags, std::vector<int>& qps, const std::string& variants_help) {
        flags.text("--qps", "N,N,...", fmt::format("The QPs to code at. Default: {}.", fmt::join(qps, ",")),
                   [&qps](const std::string& text) { qps = qps_from(parse_numbers("--qps", text, 0)); });
        flags.text("--variants", "NAME,...", "A curve for each; the first is the anchor. " + variants_help,
                   [this](const std::string& text) { variants_ = parse_names(text); });
        flags.output("-o,--output", chart_, "Write the charts to this SVG.");
    }

    virtual RateStudy measure(const FrameSourcePtr& source, const Context& context) = 0;

    std::vector<std::string> variants_;

private:
    Path chart_;
};

class Rd : public RateCommand {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        declare_study(flags, request_.qps,
                      "Of plain, ndr, tsf1, tsf2, tsf3, and such as ndr+tsf3. Default: plain,ndr,tsf3.");
        flags.group("Options of the coding");
        coding_flags_.declare(flags, methods_of(MethodGroup::Code), {"qp", "filter"});
        flags.group("Options of the paper's detector");
        flags.options(recipe.detection());
    }

private:
    RateStudy measure(const FrameSourcePtr& source, const Context& context) override {
        const std::vector<const Step*> saved = recipe_->live_steps(MethodGroup::Code);
        const Method& code = method_named("code");
        const Step step =
            coding_flags_.applied_to(saved.empty() ? Step{.method = &code, .options = code.defaults} : *saved[0]);
        request_.coding = read_depth_coding(step.options);
        request_.detection = bpr_option_table().read(recipe_->detection());
        if (!variants_.empty()) request_.variants.clear();
        for (const std::string& key : variants_) request_.variants.push_back(CodingVariant::named(key));
        return study_depth_coding(*source, request_, context);
    }

    Recipe* recipe_ = nullptr;
    MethodFlags coding_flags_;
    DepthStudyRequest request_;
};

class RdMultiview : public RateCommand {
public:
    void declare(Flags& flags, Recipe&) override {
        declare_study(flags, request_.qps, "A wrong name lists them. Default: simulcast, and then each tool.");
        flags.options(options_, {"qp", "sides", "sharpen", "unify", "nonlinear", "noise-layer"});
    }

private:
    RateStudy measure(const FrameSourcePtr& source, const Context& context) override {
        request_.options = multiview_option_table().read(options_);
        request_.variants = variants_;
        return study_multiview_coding(*source, request_, context);
    }

    OptionValues options_ = multiview_option_table().values();
    MultiviewStudyRequest request_;
};

class RdDenoise : public RateCommand {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        declare_study(flags, request_.qps, "Of none, sbnr and mcnrr. Default: all three.");
        std::set<std::string_view> unused;
        for (const OptionInfo& info : coding_.infos()) {
            if (info.key != "codec" && info.key != "period") unused.insert(info.key);
        }
        flags.options(coding_, unused);
        flags.group("Options of the estimation");
        flags.text("--method", "NAME", "As for stereo. Default: measured.",
                   [this](const std::string& id) { method_id_ = id; });
        stereo_flags_.declare(flags, methods_of(MethodGroup::Stereo), {"denoise"});
    }

private:
    Step chosen_step() const {
        const std::vector<const Step*> saved = recipe_->live_steps(MethodGroup::Stereo);
        if (method_id_.empty() && !saved.empty()) return *saved[0];
        for (const Method* method : methods_of(MethodGroup::Stereo)) {
            if (method_id_.empty() || method->id == method_id_) return {.method = method, .options = method->defaults};
        }
        throw InputError(fmt::format("there is no stereo method '{}'; stereo --help lists them", method_id_));
    }

    RateStudy measure(const FrameSourcePtr& source, const Context& context) override {
        request_.stereo = stereo_flags_.applied_to(chosen_step());
        request_.coding = read_depth_coding(coding_);
        if (!variants_.empty()) request_.denoisers = variants_;
        return study_denoising(source, request_, context);
    }

    Recipe* recipe_ = nullptr;
    std::string method_id_;
    MethodFlags stereo_flags_;
    OptionValues coding_ = depth_coding_option_table().values();
    DenoisingStudyRequest request_;
};

}  // namespace

std::unique_ptr<Command> make_rd_command() {
    return std::make_unique<Rd>();
}

std::unique_ptr<Command> make_rd_multiview_command() {
    return std::make_unique<RdMultiview>();
}

std::unique_ptr<Command> make_rd_denoise_command() {
    return std::make_unique<RdDenoise>();
}

}  // namespace depthlens::cli
