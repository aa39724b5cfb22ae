#include <QTest>

#include "core/pipeline/catalogue.h"
#include "core/pipeline/open_input.h"
#include "core/pipeline/presets.h"
#include "core/pipeline/project.h"
#include "core/studies/tuning/advice.h"
#include "core/studies/tuning/ranking.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// The square's depth lies 9 pixels to the right of its colour.
EvaluationRequest shifted_by_nine() {
    const DepthEncoding pixels = make_encoding(DepthKind::Disparity, 8, 8);
    Frame frame = *frame_of(square_texture(), depth_of(square_levels({9, 0}), pixels));
    add_truth(frame, depth_of(square_levels(), pixels));
    return {.frame = std::make_shared<Frame>(frame)};
}

}  // namespace

class TuningTest : public QObject {
    Q_OBJECT

private slots:
    void the_usual_values_are_the_papers() {
        const auto values = [](const char* key) { return usual_values(info_of({{}, key}, {})); };
        QVERIFY(values("window") == std::vector<double>({5, 7, 9, 11, 13, 15, 17, 19, 21, 23}));
        QVERIFY(values("ts") == std::vector<double>({0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9}));
        QVERIFY(values("lmin").size() == 14 && values("lmin")[1] == 5 && values("lmin").back() == 29);
        QVERIFY(values("lmax").size() == 16 && values("lmax")[1] == 24 && values("lmax").back() == 80);
    }

    void every_numeric_option_has_values_that_it_accepts() {
        for (const Method& method : methods()) {
            for (const OptionInfo& info : method.defaults.infos()) {
                if (!info.is_scalar()) continue;
                const std::vector<double> values = usual_values(info);
                QVERIFY2(values.size() >= 2 && values.size() <= 24, info.key.data());
                for (const double value : values) {
                    OptionValues options = method.defaults;
                    options.drag(info.key, value);
                    QCOMPARE(options.get(info.key), value);
                }
            }
        }
    }

    void a_gap_is_found_once_half_the_window_spans_it() {
        StageCache cache;
        int reports = 0;
        const Sweep sweep = run_sweep({shifted_by_nine(), {{}, "window"}, {11, 23}, {depth_layer}}, cache, {},
                                      [&](const Sweep&) { ++reports; });
        QCOMPARE(reports, 2);
        QVERIFY(sweep.series[0].points[0].value_of("recall") < 0.1 &&
                sweep.series[0].points[1].value_of("recall") > 0.8);
        QVERIFY(sweep.chart({"bpr_all", "recall"}).curves.at(1).on_right);
        QVERIFY(refusal_of([&] {
                    run_sweep({shifted_by_nine(), {{}, "window"}, {12}, {depth_layer}}, cache);
                }).contains("--window is 12"));
    }

    void the_search_widens_the_window_to_the_gap() {
        StageCache cache;
        const BestSettings best = find_best_settings(shifted_by_nine(), {}, {depth_layer}, cache);
        QVERIFY(best.values[0].first.key == "window" && best.values[0].second >= 19);
        QVERIFY(best.before.value < 0.3 && best.after.value > 0.85);
    }

    void the_suggested_window_is_twice_the_step_and_one() {
        const FramePtr frame = shifted_by_nine().frame;
        QCOMPARE(suggest_window(*frame, *frame->first().depth, {}).window, 2 * (160 - 40) / 8 + 1);
        QVERIFY(
            refusal_of([&] { suggest_window(*frame, depth_of(cv::Mat1b(square_frame, 9)), {}); }).contains("no edge"));
    }

    void wild_specks_do_not_widen_the_suggested_window() {
        const DepthEncoding pixels = make_encoding(DepthKind::Disparity, 1, 8);
        cv::Mat1b levels = square_levels() / 8;
        for (int i = 0; i < 60; ++i)
            levels(cv::Rect(8 + i % 4 * 18, 6 + i / 4 * 15, 5, 4)) = static_cast<uchar>(45 + i % 7);
        const FramePtr frame = frame_of(square_texture(), depth_of(levels, pixels));
        QCOMPARE(suggest_window(*frame, *frame->first().depth, {}).window, 2 * (20 - 5) + 1);
    }

    void dropped_maps_are_ranked_by_their_shift_and_kept_by_a_project() {
        const Scratch scratch;
        std::vector<Path> files{scratch.image("colour.png", square_texture()),
                                scratch.image("truth.png", square_levels())};
        for (const auto& [name, shift] : {std::pair("far.png", 5), {"near.png", 1}, {"middle.png", 3}})
            files.push_back(scratch.image(name, square_levels({shift, 0})));
        write_project(scratch / "p.depthlens", {discover(files, {})});
        StageCache cache;
        const Ranking ranking =
            rank_layers(evaluate({open_input(read_project(scratch / "p.depthlens").input)->frame(0, {})}, cache));
        QCOMPARE(ranking.entries.size(), 3U);
        for (int i = 0; i < 3; ++i) {
            QCOMPARE(ranking.entries[i].name, (std::array{"near", "middle", "far"}[i]));
            QCOMPARE(ranking.entries[i].true_rank, i + 1);
            QCOMPARE(ranking.scatter.curves[0].points[i].y, 100 * 2 * (2 * i + 1) * 120 / 76800.0);
        }
        QVERIFY(ranking.pearson > 0.99);
    }

    void presets_of_version_1_open_and_outlive_a_save() {
        const Scratch scratch;
        const Path file = scratch.file("presets.json", content_of(Path(TEST_DATA) / "version-1.presets.json"));
        Presets(file).save("paper", "mine", bpr_option_table().values({.window = 9}));
        const Presets presets(file);
        const BprOptions kinect =
            bpr_option_table().read(presets.values("paper", "Kinect, 2×", bpr_option_table().values()));
        QVERIFY(kinect.window == 31 && kinect.max_length == 44 && kinect.threshold == 0.25 && kinect.min_length == 5);
        QCOMPARE(presets.values("tsf3", "exact", method_named("tsf3").defaults).text("solver"), "sparse");
        QCOMPARE(presets.values("paper", "mine", bpr_option_table().values()).get("window"), 9.0);
        QVERIFY(refusal_of([&] { presets.values("paper", "yours", bpr_option_table().values()); }).contains("mine"));
        QVERIFY(refusal_of([&] {
                    Presets(scratch.file("cut.json", "{\"format\": ")).save("paper", "a", {});
                }).contains("cut.json"));
        QCOMPARE(content_of(scratch / "cut.json"), "{\"format\": ");
    }
};

QTEST_APPLESS_MAIN(TuningTest)
#include "tuning_test.moc"
