#include <QTest>

#include "core/base/error.h"
#include "core/methods/dss/model.h"
#include "core/scenes/damage/distortion.h"
#include "core/scenes/ray_tracer.h"

using namespace depthlens;

namespace {

/// A near box before a slanted wall, with values from 40 to 200.
DepthMap box_scene(cv::Size size, const DepthEncoding& encoding = make_encoding(DepthKind::Level, 1, 8)) {
    cv::Mat1f stored(size);
    for (int x = 0; x < size.width; ++x) stored.col(x) = std::floor(40 + 60.0 * x / size.width);
    stored(cv::Rect(size.width / 3, size.height / 3, size.width / 3, size.height / 3)) = 200;
    return DepthMap::from_stored(stored, encoding);
}

DssFeatures features_of(const DepthMap& depth) {
    return dss_features(dss_levels(depth));
}

double change(const DepthMap& a, const DepthMap& b) {
    return cv::norm(a.inverse_depth(), b.inverse_depth(), cv::NORM_L1);
}

}  // namespace

class DssTest : public QObject {
    Q_OBJECT

private slots:
    void features_match_a_calculation_in_numpy() {
        cv::Mat1b levels(139, 131);
        levels.forEach([](uchar& level, const int* at) {
            level = static_cast<uchar>((at[1] * at[1] + 3 * at[1] * at[0] + 7 * at[0]) / 16 % 256);
        });
        const std::vector<double> values = dss_features(levels).values();
        QCOMPARE(values.size(), 75U);
        const std::pair<int, double> expected[] = {{0, 13755041.44}, {1, 9549482.23}, {2, 1774638.54}, {6, 95944.695},
                                                   {12, 21032.973},  {14, 50.790383}, {15, 2975.466},  {26, 122464.15},
                                                   {45, 6154.9897},  {69, 356.76258}};
        for (const auto& [index, value] : expected) QVERIFY(std::abs(values[index] / value - 1) < 1e-5);
    }

    void a_ramp_has_one_orientation_and_180_degrees_has_none() {
        cv::Mat1b ramp(16, 16);
        for (int x = 0; x < 16; ++x) ramp.col(x) = 3 * x;
        const DssFeatures rising = dss_features(ramp), falling = dss_features(255 - ramp);
        QCOMPARE(rising.orientation[0][6], 3.0 * 256);
        QVERIFY(rising.energy[0][0] < 1e-6);
        for (const double sum : falling.orientation[0]) QCOMPARE(sum, 0.0);
    }

    void a_hole_is_not_an_edge() {
        cv::Mat1f stored(32, 32, 90.F);
        stored(cv::Rect(5, 5, 9, 9)) = 0;
        QCOMPARE(features_of(DepthMap::from_stored(stored, make_encoding(DepthKind::Disparity, 1, 8))).energy[0][0],
                 0.0);
    }

    void stronger_damage_changes_more_and_scores_lower() {
        const Scene room = random_scene(100);  // not one that the model was trained on
        const DepthMap clean = *render(room, room.camera({640, 480}), 0, {}).depth;
        for (int kind = 0; kind < 10; ++kind) {
            const auto at = [&](double strength) {
                return distorted(clean, {static_cast<Distortion>(kind), strength});
            };
            const DepthMap mild = at(0.3), strong = at(1);
            QCOMPARE(change(at(0), clean), 0.0);
            QVERIFY(change(strong, clean) > change(mild, clean));
            const DssModel& model = built_in_dss_model();
            if (kind < 6) QVERIFY(model.predict(features_of(strong)) < model.predict(features_of(mild)));
        }
    }

    void damage_follows_the_seed_and_the_frame() {
        const DepthMap clean = box_scene({64, 48});
        const auto flicker = [&](int seed, int frame) {
            return distorted(clean, {Distortion::Flicker, 1, seed}, frame);
        };
        QCOMPARE(change(flicker(1, 0), flicker(1, 0)), 0.0);
        QVERIFY(change(flicker(1, 0), flicker(2, 0)) > 0 && change(flicker(1, 0), flicker(1, 1)) > 0);
    }

    void every_kind_of_map_and_size_gives_a_valid_result() {
        for (const DepthEncoding& encoding :
             {make_encoding(DepthKind::Depth, 1000, 16), make_encoding(DepthKind::Depth),
              make_encoding(DepthKind::Disparity, 2, 8), make_encoding(DepthKind::Level, 1, 10),
              make_encoding(DepthKind::Relative)}) {
            for (const cv::Size size :
                 {cv::Size(1, 1), cv::Size(1, 19), cv::Size(19, 1), cv::Size(2, 3), cv::Size(37, 23)}) {
                for (int i = 0; i < 20; ++i) {
                    const auto kind = static_cast<Distortion>(i / 2);
                    const DepthMap map = distorted(box_scene(size, encoding), {kind, i % 2 == 0 ? 0.01 : 1});
                    QCOMPARE(cv::countNonZero(DepthMap::from_stored(map.stored, map.encoding).valid != map.valid), 0);
                    QVERIFY(kind == Distortion::Holes || cv::countNonZero(map.valid) == size.area());
                    QVERIFY(std::isfinite(built_in_dss_model().predict(features_of(map))));
                }
            }
        }
    }

    void a_model_learns_and_survives_its_file() {
        const auto noisy = [](double s) { return features_of(distorted(box_scene({96, 96}), {Distortion::Noise, s})); };
        std::vector<DssExample> examples;
        for (int i = 2; i <= 10; ++i) examples.push_back({{noisy(i / 10.0)}, 100.0 - i});
        const std::string file = encode_dss_model(train_dss(examples, DssLabels::Opinions));
        std::vector<unsigned char> bytes(file.begin(), file.end());
        const DssModel model = decode_dss_model(bytes, "model");
        QVERIFY(model.labels == DssLabels::Opinions && built_in_dss_model().labels == DssLabels::Computed);
        QVERIFY(std::abs(model.predict(noisy(0.55)) - 94.5) < 0.5);
        bytes.pop_back();
        QVERIFY_THROWS_EXCEPTION(InputError, decode_dss_model(bytes, "model"));
        QVERIFY_THROWS_EXCEPTION(InputError, train_dss({examples[0]}, DssLabels::Opinions));
    }
};

QTEST_GUILESS_MAIN(DssTest)
#include "dss_test.moc"
