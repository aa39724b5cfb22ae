#include <fmt/format.h>

#include <set>
#include <sstream>

#include "app/flags/flags.h"
#include "app/flags/run_program.h"
#include "app/train/scoring.h"
#include "app/train/training.h"
#include "core/base/error.h"

namespace depthlens::train {
namespace {

struct TrainingOptions {
    int seed = 1;
    int rooms = 12;
};

const OptionTable<TrainingOptions>& training_option_table() {
    static const OptionTable<TrainingOptions> table{
        option(&TrainingOptions::seed, "seed", "", "Decides the damage, the samples and the trees.", {.max = 1e6}),
        option(&TrainingOptions::rooms, "rooms", "", "Generated scenes to train on as well.", {.max = 200}),
    };
    return table;
}

struct Folders {
    std::vector<Path> training, left_out;
};

Folders split_scenes(const std::vector<Path>& collections, const std::set<std::string>& left_out) {
    Folders folders;
    std::set<std::string> unknown = left_out;
    for (const Path& collection : collections) {
        for (const Path& folder : scene_folders(collection)) {
            (left_out.contains(folder.filename()) ? folders.left_out : folders.training).push_back(folder);
            unknown.erase(folder.filename());
        }
    }
    if (!unknown.empty()) throw InputError(fmt::format("--leave-out: there is no scene '{}'", *unknown.begin()));
    return folders;
}

std::vector<Example> examples_of(const std::vector<Path>& folders, int rooms, unsigned seed) {
    std::vector<Example> all;
    const auto append = [&](const std::vector<Example>& more) { all.insert(all.end(), more.begin(), more.end()); };
    for (const Path& folder : folders) append(examples_in(folder, seed));
    for (int room = 0; room < rooms; ++room) append(rendered_examples(1000 * seed + room));
    return all;
}

void run(int argc, const char* const* argv) {
    Flags flags("depthlens-train", "Trains and scores the model of the verified detector and the auto correction.");
    std::vector<Path> collections;
    std::set<std::string> left_out;
    Path output, given_model;
    OptionValues training = training_option_table().values();
    OptionValues detection = verified_option_table().values(), correction = auto_option_table().values();
    flags.bare_paths(collections, "Folders of scenes; see docs/methods/verified.md.");
    flags.path("-o,--output", output, "Write the model to this file.");
    flags.text("--leave-out", "A,B", "Do not train on these scenes, but score them.", [&](const std::string& list) {
        std::istringstream names(list);
        for (std::string name; std::getline(names, name, ',');) left_out.insert(name);
    });
    flags.path("--model", given_model, "Do not train: score this model on the scenes of --leave-out.");
    flags.options(training);
    flags.group("Options of the scoring");
    flags.options(detection);
    flags.options(correction);
    if (!flags.parse(argc, argv)) return;

    const TrainingOptions options = training_option_table().read(training);
    const VerifiedOptions verified_options = verified_option_table().read(detection);
    const AutoOptions auto_options = auto_option_table().read(correction);
    if (output.empty() && left_out.empty()) throw InputError("give -o, --leave-out or both; see --help");
    const Folders folders = split_scenes(collections, left_out);
    if (given_model.empty() && folders.training.empty() && options.rooms == 0)
        throw InputError("there is no scene to train on");

    const VerifiedModel model =
        given_model.empty() ? train_model(examples_of(folders.training, options.rooms, options.seed), options.seed)
                            : decode_verified_model(read_file(given_model));
    if (!output.empty()) write_file(output, encode_verified_model(model));
    if (left_out.empty()) return;
    fmt::print("{}",
               score_table(examples_of(folders.left_out, 0, options.seed), model, verified_options, auto_options));
}

}  // namespace
}  // namespace depthlens::train

int main(int argc, char** argv) {
    return depthlens::run_program("depthlens-train", [&] { depthlens::train::run(argc, argv); });
}
