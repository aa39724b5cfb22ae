#include <QJsonArray>
#include <QTest>
#include <opencv2/imgcodecs.hpp>

#include "tests/support/blocks.h"
#include "tests/support/program.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

using Arguments = std::vector<std::string>;

Arguments operator+(Arguments first, const Arguments& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// In millimetres: a baseline of 0.1 m and a focal length of 400 px give the disparities.
Arguments pair_seen(const Scratch& scratch, const std::string& name, const BlocksSight& sight) {
    return {
        "--depth-scale", "1000",
        "--texture",     scratch.image(name + "_rgb.png", blocks_texture({.seed = sight.seed})),
        "--depth",       scratch.image(name + "_depth.png", cv::Mat1w(cv::Mat1f(40'000 / blocks_disparity(sight))))};
}

QString first_finding(const Outcome& outcome) {
    return outcome.json["findings"].toArray().at(0)["kind"].toString();
}

const Arguments colour_camera{"--intrinsics", "400,400,239.5,179.5"};

}  // namespace

class VerdictCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void diagnose_names_the_fault_gates_on_it_and_writes_the_mended_map() {
        const Scratch scratch;
        const Arguments off = pair_seen(scratch, "off", {.shift = {8, 6}});
        const Outcome outcome = cli(Arguments{"diagnose", "--fail-on-fault", "--mended", scratch / "m.png"} + off);
        QVERIFY(outcome.status == 1 && outcome.number("faults") == 1 && first_finding(outcome) == "offset");
        const cv::Mat1f mended = cv::imread(scratch / "m.png", cv::IMREAD_UNCHANGED);
        const cv::Mat1f disparity = 40'000 / mended;
        QCOMPARE_LT(share_wrong(disparity_map(disparity)), 0.01);
        QCOMPARE(cli(Arguments{"diagnose", "--fail-on-fault"} + pair_seen(scratch, "true", {})).status, 0);
    }

    void a_calibration_registers_the_depth_and_align_says_how_far_off_it_is() {
        const Scratch scratch;
        // The sensor has a focal length of 320 px, and stands 2.5 cm to the left: 320 * 0.025 / 40 = 0.2.
        const Arguments given = Arguments{"align", "--depth-pose", "1,0,0,-0.025,0,1,0,0,0,0,1,0"} + colour_camera +
                                pair_seen(scratch, "a", {.scale = 0.8, .parallax = 0.2});
        const Outcome right = cli(given + Arguments{"--depth-intrinsics", "320,320,239.5,179.5"});
        QVERIFY(right.number("found") == 1 && right.number("offset_px") == 0);
        const Outcome wrong = cli(given + Arguments{"--depth-intrinsics", "320,320,239.5,183.5"});
        QCOMPARE_LT(std::abs(wrong.number("offset_px") - 4 / 0.8), 0.5);
    }

    void a_saved_calibration_registers_another_recording() {
        const Scratch scratch;
        BlocksSight sight{.shift = {5, -3}, .scale = 0.8, .turn = 1, .parallax = 0.2};
        const Arguments saving =
            Arguments{"align", "--save-calibration", scratch / "rig.json"} + pair_seen(scratch, "a", sight);
        QVERIFY(cli(saving).refused({"--intrinsics"}));
        QCOMPARE(cli(saving + colour_camera).status, 0);
        sight.seed = 5;
        const Outcome other =
            cli(Arguments{"align", "--camera", scratch / "rig.json"} + pair_seen(scratch, "b", sight));
        QVERIFY(other.number("found") == 1 && other.number("offset_px") < 0.7);
    }

    void a_calibration_of_version_1_still_opens_and_a_newer_one_is_refused() {
        const Scratch scratch;
        const Arguments pair = pair_seen(scratch, "a", {.scale = 0.8, .parallax = 0.2});
        const std::string stored = TEST_DATA "/version-1.calibration.json";
        const Outcome outcome = cli(Arguments{"align", "--camera", stored} + pair);
        QVERIFY(outcome.number("found") == 1 && outcome.number("offset_px") == 0);
        const QString newer = QString::fromStdString(content_of(stored)).replace("\"version\": 1", "\"version\": 2");
        QVERIFY(cli(Arguments{"align", "--camera", scratch.file("new.json", newer.toStdString())} + pair)
                    .refused({"new.json", "version"}));
    }

    void a_lag_is_found_and_paired_away() {
        const Scratch scratch;
        const Arguments clip{"--input", blocks_clip(scratch, 14, {6, 0}, 2)};
        const Outcome found = cli(Arguments{"align"} + clip);
        QVERIFY(std::abs(found.number("lag_frames") - 2) < 0.3 && std::abs(found.number("shift_x_px") + 6) < 0.5);
        QCOMPARE(first_finding(cli(Arguments{"diagnose"} + clip)), "lag");
        QCOMPARE_LT(std::abs(cli(Arguments{"align", "--depth-lag", "2"} + clip).number("lag_frames")), 0.3);
    }

    void a_batch_gates_on_the_verdict_and_goes_on_from_a_file_without_one() {
        const Scratch scratch;
        pair_seen(scratch, "pairs/off", {.shift = {8, 6}});
        pair_seen(scratch, "pairs/true", {});
        const Arguments batch{"batch", "--input", scratch / "pairs", "-o", scratch / "r.csv"};
        const Outcome gated = cli(batch + Arguments{"--score", "faults", "--fail-above", "0"});
        QVERIFY(gated.status == 1 && gated.json["above"].toArray() == QJsonArray{"off"});

        QStringList lines = QString::fromStdString(content_of(scratch / "r.csv")).split('\n', Qt::SkipEmptyParts);
        const qsizetype later = lines[0].split(',').size() - lines[0].split(',').indexOf("wrong_share");
        for (QString& line : lines) line = line.section(',', 0, -1 - later) + '\n';
        scratch.file("r.csv", lines.join("").toStdString());
        const Outcome resumed = cli(batch);
        QVERIFY2(resumed.status == 0 && resumed.number("pairs") == 2, qPrintable(resumed.errors));
    }

    void rank_and_batch_give_no_share_where_the_verdict_cannot_tell() {
        const Scratch scratch;
        cv::Mat1b sparse = cv::Mat1b::zeros(square_frame);
        sparse.row(10) = 40;
        const Arguments pair{"--texture",    scratch.image("pairs/a_rgb.png", square_texture()),
                             "--depth",      scratch.image("pairs/a_depth.png", sparse),
                             "--depth-kind", "disparity"};
        QCOMPARE(cli(Arguments{"diagnose"} + pair).json["headline"].toString(), "Cannot tell");
        QVERIFY(cli(Arguments{"rank"} + pair).json["maps"].toArray().at(0)["wrong_share"].isNull());
        cli({"batch", "--input", scratch / "pairs", "--depth-kind", "disparity", "-o", scratch / "r.jsonl"});
        QVERIFY(content_of(scratch / "r.jsonl").find(R"("wrong_share":null,"faults":1)") != std::string::npos);
    }

    void rank_by_the_verdict_puts_the_true_map_first() {
        const Scratch scratch;
        const std::string exact = pair_seen(scratch, "true", {}).back();
        const QJsonArray maps = cli(Arguments{"rank", "--by", "wrong_share", "--further-depth", exact} +
                                    pair_seen(scratch, "off", {.shift = {32, 0}}))
                                    .json["maps"]
                                    .toArray();
        QVERIFY(maps.at(0)["wrong_share"].toDouble(1) < 0.03 && maps.at(1)["wrong_share"].toDouble() > 0.2);
    }
};

QTEST_GUILESS_MAIN(VerdictCommandsTest)
#include "verdict_commands_test.moc"
