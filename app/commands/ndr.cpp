#include "app/commands/command.h"
#include "core/methods/coding/depth_coding_options.h"
#include "core/methods/coding/depth_round_trip.h"
#include "core/pipeline/open_input.h"

namespace depthlens::cli {
namespace {

struct FitOptions {
    bool power_law = false;
    double alpha = 1.8, gamma = 1.3;
    int nodes = 39;
};

const OptionTable<FitOptions>& fit_option_table() {
    static const OptionTable<FitOptions> table{
        option(&FitOptions::power_law, "law", "", "The law to fit a vector to, without --deviations.",
               {.choices = {"exponential", "power"}}),
        {&FitOptions::alpha, depth_coding_option("ndr-alpha")},
        option(&FitOptions::gamma, "ndr-gamma", "", "The power law's exponent.", {.min = 0.5, .max = 3, .step = 0.05}),
        option(&FitOptions::nodes, "nodes", "", "How many deviations to fit.", {.min = 1, .max = most_deviations})};
    return table;
}

template <class Numbers>
std::vector<double> as_doubles(const Numbers& numbers) {
    return {numbers.begin(), numbers.end()};
}

class Ndr : public Command {
public:
    void declare(Flags& flags, Recipe&) override {
        flags.text(
            "--deviations", "N,N,...", "H.264's deviation vector, such as 10,19,24,27,26,22,13.",
            [this](const std::string& text) { given_ = deviations_from(parse_numbers("--deviations", text, 0)); });
        flags.options(options_);
    }

    void run(Invocation& invocation) override {
        const FitOptions fit = fit_option_table().read(options_);
        const DepthCurve law =
            fit.power_law ? DepthCurve{DepthLaw::Power, fit.gamma} : DepthCurve{DepthLaw::Exponential, fit.alpha};
        const Deviations deviations = given_ ? *given_ : fit_deviations(law, fit.nodes);
        invocation.results.set("deviations", as_doubles(deviations));
        invocation.results.set("decode_lut", as_doubles(invocation.compute([&] { return decode_table(deviations); })));
        try {
            invocation.results.set("encode_lut", as_doubles(encode_table(deviations)));
        } catch (const InputError& error) {
            invocation.note(std::string("There is no table for encoding: ") + error.what() + ".");
        }
        if (!invocation.spec().empty()) apply_rule(invocation);
    }

private:
    static void apply_rule(Invocation& invocation) {
        const FramePtr first = invocation.first_frame();
        Invocation::require(first->first().depth != nullptr, "--depth");
        const DepthPtr sample = sample_depths(*invocation.source(), *first);
        invocation.each_frame([&](const Invocation::Turn& turn) {
            const double mean = DepthLevels({&turn.frame->first().depth, 1}, *sample).mean;
            turn.results.set("mean_level", mean);
            turn.results.set("enabled", mean >= least_mean_level ? 1 : 0);
        });
    }

    std::optional<Deviations> given_;
    OptionValues options_ = fit_option_table().values();
};

}  // namespace

std::unique_ptr<Command> make_ndr_command() {
    return std::make_unique<Ndr>();
}

}  // namespace depthlens::cli
