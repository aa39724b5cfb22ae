#include "core/methods/detection/verified_model.h"

#include "core/base/error.h"

namespace depthlens {

namespace embedded {
std::span<const unsigned char> verified_model();
}

namespace {

/// Raise it whenever a feature changes its meaning.
constexpr unsigned char version = 1;
constexpr std::array<unsigned char, 7> header{'D', 'L', 'V', 'M', version, feature_count, Tree::depth};

}  // namespace

const VerifiedModel& built_in_verified_model() {
    static const VerifiedModel model = decode_verified_model(embedded::verified_model());
    return model;
}

std::vector<unsigned char> encode_verified_model(const VerifiedModel& model) {
    std::vector<unsigned char> bytes(header.begin(), header.end());
    for (const Forest* forest : {&model.first_pass, &model.second_pass, &model.repair}) {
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
        if (!holds) throw InputError("the detector's model is damaged or of another version; run depthlens-train");
    };
    const auto next = [&] {
        require(position < bytes.size());
        return bytes[position++];
    };
    for (const unsigned char expected : header) require(next() == expected);
    VerifiedModel model;
    for (Forest* forest : {&model.first_pass, &model.second_pass, &model.repair}) {
        forest->trees.resize(next());
        for (Tree& tree : forest->trees) {
            for (Tree::Question& question : tree.questions) {
                question = {next(), next()};
                require(question.feature < feature_count);
            }
            for (int8_t& leaf : tree.leaves) leaf = static_cast<int8_t>(next());
        }
    }
    require(position == bytes.size());
    return model;
}

}  // namespace depthlens
