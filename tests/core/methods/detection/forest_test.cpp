#include <QTest>

#include "core/base/files.h"
#include "core/methods/detection/verified_model.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

Forest random_forest(int trees, cv::RNG& random) {
    Forest forest{std::vector<Tree>(trees)};
    for (Tree& tree : forest.trees) {
        for (Tree::Question& question : tree.questions)
            question = {static_cast<uint8_t>(random(feature_count)), static_cast<uint8_t>(random(256))};
        for (int8_t& leaf : tree.leaves) leaf = static_cast<int8_t>(random.uniform(-128, 128));
    }
    return forest;
}

/// Walks down each tree, halving the range of leaves.
int walk(const Forest& forest, const Features& features, int lane) {
    int sum = 0;
    for (const Tree& tree : forest.trees) {
        size_t first = 0, count = tree.leaves.size();
        for (const auto [feature, threshold] : tree.questions) {
            count /= 2;
            if (features[feature][lane] > threshold) first += count;
        }
        sum += tree.leaves[first];
    }
    return sum;
}

}  // namespace

class ForestTest : public QObject {
    Q_OBJECT

private slots:
    void sums_match_a_plain_walk() {
        cv::RNG random(1);
        const Forest forest = random_forest(Forest::most_trees, random);
        Features features{};
        for (auto& feature : features) {
            for (uint8_t& value : feature) value = static_cast<uint8_t>(random(256));
        }
        const Lanes<int16_t> sums = forest.sums(features);
        for (int lane = 0; lane < lanes; ++lane) QCOMPARE(int{sums[lane]}, walk(forest, features, lane));
    }

    void one_logit_is_a_probability_of_0_731() {
        Forest forest{{Tree{}}};
        forest.trees[0].leaves.fill(static_cast<int8_t>(Forest::units_per_logit));
        QCOMPARE(int{forest.probabilities({})[0]}, 186);
    }

    void a_model_survives_its_format() {
        cv::RNG random(2);
        const VerifiedModel model{random_forest(3, random), random_forest(0, random), random_forest(5, random)};
        const VerifiedModel read = decode_verified_model(encode_verified_model(model));
        QCOMPARE(read.first_pass.trees.size(), size_t{3});
        QVERIFY(read.repair.trees.at(4).leaves == model.repair.trees[4].leaves);
        QVERIFY(encode_verified_model(read) == encode_verified_model(model));
    }

    void the_stored_versions_open_whole() {
        const VerifiedModel first = decode_verified_model(read_file(TEST_DATA "/version-1.verified.bin"));
        QVERIFY(first.version == FeatureVersion::First && first.overview.trees.empty());
        QCOMPARE(first.first_pass.trees.size() + first.second_pass.trees.size() + first.repair.trees.size(),
                 size_t{80 + 176 + 112});
        QVERIFY(decode_verified_model(encode_verified_model(first)).version == FeatureVersion::First);

        // Each of its eight forests has one tree, whose leaves are the forest's number.
        const auto bytes = read_file(TEST_DATA "/version-2.verified.bin");
        const VerifiedModel second = decode_verified_model(bytes);
        int number = 0;
        for (const Forest* forest : {&second.first_pass, &second.second_pass, &second.repair, &second.second_view.doubt,
                                     &second.second_view.repair, &second.neighbouring_frames.doubt,
                                     &second.neighbouring_frames.repair, &second.overview})
            QCOMPARE(int{forest->sums({})[0]}, ++number);
        QVERIFY(encode_verified_model(second) == bytes);
    }

    void a_damaged_model_is_refused() {
        const auto whole = encode_verified_model(built_in_verified_model());
        auto cut = whole, longer = whole, newer = whole, wild = whole;
        cut.pop_back();
        longer.push_back(0);
        ++newer[4];
        wild[9] = feature_count;
        for (const auto& bytes : {cut, longer, newer, wild, {}})
            QVERIFY(!refusal_of([&] { decode_verified_model(bytes); }).isEmpty());
    }
};

QTEST_APPLESS_MAIN(ForestTest)
#include "forest_test.moc"
