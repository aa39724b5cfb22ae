#include <fmt/format.h>

#include <set>
#include <sstream>

#include "app/flags/flags.h"
#include "app/flags/run_program.h"
#include "app/train/curriculum.h"
#include "app/train/scene_folders.h"
#include "app/train/scoring.h"
#include "app/train/training.h"
#include "app/train/upsampling_scores.h"
#include "core/base/error.h"

namespace depthlens::train {
namespace {

const OptionTable<Curriculum>& training_option_table() {
    static const OptionTable<Curriculum> table{
        option(&Curriculum::seed, "seed", "", "Decides the damage, the samples and the trees.", {.max = 1e6}),
        option(&Curriculum::rooms, "rooms", "", "Generated scenes to train on as well.", {.max = 200}),
        option(&Curriculum::copies, "copies", "", "About how many damaged copies are made of each scene.",
               {.min = 1, .max = 200}),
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

void run(int argc, const char* const* argv) {
    Flags flags("depthlens-train", "Trains and scores the model of the verified detector and the auto correction.");
    std::vector<Path> collections;
    std::set<std::string> left_out;
    Path output, given_model;
    OptionValues training = training_option_table().values();
    std::optional<double> sensitivity, strength;
    flags.bare_paths(collections, "Scenes, or folders of them; see docs/methods/training.md.");
    flags.path("-o,--output", output, "Write the model to this file.");
    flags.text("--leave-out", "A,B", "Do not train on these scenes, but score them.", [&](const std::string& list) {
        std::istringstream names(list);
        for (std::string name; std::getline(names, name, ',');) left_out.insert(name);
    });
    flags.path("--model", given_model, "Do not train: score this model on the scenes of --leave-out.");
    flags.options(training);
    flags.group("Options of the scoring");
    flags.number("--sensitivity", sensitivity, "That of the verified detector.");
    flags.number("--strength", strength, "That of the auto correction.");
    if (!flags.parse(argc, argv)) return;

    const Curriculum options = training_option_table().read(training);
    VerifiedOptions verified_options;
    verified_options.sensitivity = sensitivity.value_or(verified_options.sensitivity);
    verified_option_table().validate(verified_options);
    AutoOptions auto_options;
    auto_options.strength = strength.value_or(auto_options.strength);
    auto_option_table().validate(auto_options);
    if (output.empty() && left_out.empty()) throw InputError("give -o, --leave-out or both; see --help");
    const Folders folders = split_scenes(collections, left_out);
    if (given_model.empty() && folders.training.empty() && options.rooms == 0)
        throw InputError("there is no scene to train on");

    const VerifiedModel model = given_model.empty()
                                    ? train_model(training_examples(folders.training, options), options.seed)
                                    : decode_verified_model(read_file(given_model));
    if (!output.empty()) write_file(output, encode_verified_model(model));
    if (left_out.empty()) return;
    const std::vector<Example> examples = scoring_examples(folders.left_out, options.seed);
    fmt::print("{}\n{}", score_table(examples, model, verified_options, auto_options),
               upsampling_table(examples, model));
}

}  // namespace
}  // namespace depthlens::train

int main(int argc, char** argv) {
    return depthlens::run_program("depthlens-train", [&] { depthlens::train::run(argc, argv); });
}
