#include "core/methods/detection/verified_model.h"

#include "core/base/error.h"
#include "core/methods/detection/features.h"

namespace depthlens {

namespace embedded {
std::span<const unsigned char> verified_model();
}

namespace {

/// Raise it whenever a feature changes its meaning.
constexpr unsigned char version = 2;
constexpr std::array<unsigned char, 4> signature{'D', 'L', 'V', 'M'};

/// In the order of the file. Version 1 has the first three.
template <class Model>
auto forests_of(Model& model) {
    return std::array{&model.first_pass,
                      &model.second_pass,
                      &model.repair,
                      &model.second_view.doubt,

                      &model.second_view.repair,
                      &model.neighbouring_frames.doubt,

                      &model.neighbouring_frames.repair,
                      &model.overview};
}

/// In version 1 a proposal's features stood in the place of the votes.
void move_proposal_features(Forest& repair) {
    for (Tree& tree : repair.trees) {
        for (Tree::Question& question : tree.questions) {
            if (question.feature >= place_feature_count) question.feature += pixel_feature_count - place_feature_count;
        }
    }
}

}  // namespace

const VerifiedModel& built_in_verified_model() {
    static const VerifiedModel model = decode_verified_model(embedded::verified_model());
    return model;
}

std::vector<unsigned char> encode_verified_model(const VerifiedModel& model) {
    std::vector<unsigned char> bytes{
        signature[0], signature[1],  signature[2], signature[3],
        version,      feature_count, Tree::depth,  static_cast<unsigned char>(model.version)};
    for (const Forest* forest : forests_of(model)) {
        bytes.push_back(static_cast<unsigned char>(forest->trees.size()));
        for (const Tree& tree : forest->trees) {
            for (const auto [feature, threshold] : tree.questions) {
                bytes.push_back(feature);
                bytes.push_back(threshold);
            }
            for (const int8_t leaf : tree.leaves) bytes.push_back(static_cast<unsigned char>(leaf));
        }
    }
    return bytes;
}

VerifiedModel decode_verified_model(std::span<const unsigned char> bytes) {
    size_t position = 0;
    const auto require = [](bool holds) {
        if (!holds) throw InputError("the detector's model is damaged or of a later version");
    };
    const auto next = [&] {
        require(position < bytes.size());
        return bytes[position++];
    };
    for (const unsigned char expected : signature) require(next() == expected);
    const unsigned char stored_version = next();
    require(stored_version == 1 || stored_version == version);
    const bool is_first = stored_version == 1;
    require(next() == (is_first ? place_feature_count + vote_feature_count : feature_count) && next() == Tree::depth);
    VerifiedModel model{.version = is_first ? FeatureVersion::First : static_cast<FeatureVersion>(next())};
    require(model.version <= FeatureVersion::Second);
    const auto forests = forests_of(model);
    for (Forest* forest : std::span(forests).first(is_first ? 3 : forests.size())) {
        forest->trees.resize(next());
        for (Tree& tree : forest->trees) {
            for (Tree::Question& question : tree.questions) {
                question = {next(), next()};
            }
            for (int8_t& leaf : tree.leaves) leaf = static_cast<int8_t>(next());
        }
    }
    require(position == bytes.size());
    if (is_first) move_proposal_features(model.repair);
    for (const Forest* forest : forests) {
        for (const Tree& tree : forest->trees) {
            for (const Tree::Question& question : tree.questions) require(question.feature < feature_count);
        }
    }
    return model;
}

}  // namespace depthlens
