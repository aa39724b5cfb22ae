#include "core/studies/metrics/dss_training.h"

#include <fmt/format.h>

#include "core/io/writers/sequence_writer.h"
#include "core/studies/metrics/item_metrics.h"

namespace depthlens {

void train_dss_from_table(const Path& table, const InputSpec& flags, DssInputs kind, const Path& model,
                          const Context& context) {
    const ScoreTable scores = read_score_table(table);
    const std::vector<ScoredItem>& items = scores.items;
    std::vector<DssExample> examples;
    std::vector<Path> inputs{table};
    for (ScoredItem item : items) {
        context.report(static_cast<double>(examples.size()) / static_cast<double>(items.size()));
        for (Path* unneeded : {&item.texture, &item.other_texture}) {
            if (!unneeded->empty()) inputs.push_back(std::exchange(*unneeded, {}));
        }
        try {
            const FrameSourcePtr source = open_item(item, flags);
            for (const Path& file : files_of(*source)) inputs.push_back(file);
            examples.push_back(dss_example(*source, item, {context.stop}));
        } catch (const InputError& error) {
            throw InputError(table, fmt::format("line {}: {}{}{}", item.line, error.what(),
                                                scores.remarks.empty() ? "" : ". ", fmt::join(scores.remarks, " ")));
        }
    }
    if (InputGuard(inputs).protects(model))
        throw InputError(model, "it is one of the inputs; give the model another name");
    const DssModel trained = train_dss(examples, DssLabels::Opinions, kind);
    context.report(1);
    write_file(model, encode_dss_model(trained));
}

}  // namespace depthlens
