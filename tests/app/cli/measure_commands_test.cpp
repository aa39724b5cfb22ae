#include <QJsonArray>
#include <QJsonDocument>
#include <QTest>

#include <cmath>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

using Arguments = std::vector<std::string>;

Arguments operator+(Arguments a, const Arguments& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

const Arguments as_disparity{"--depth-kind", "disparity", "--depth-scale", "4"};

/// The square is 3 pixels out of place, so 720 pixels are off by 30 px.
Arguments compare_shifted(const Scratch& scratch) {
    return Arguments{"compare", "--depth", scratch.image("pairs/a_depth.png", square_levels({3, 0})), "--truth",
                     scratch.image("pairs/a_gt.png", square_levels())} +
           as_disparity;
}

constexpr double wrong_share = 720 / 76800.0;

}  // namespace

class MeasureCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void a_fit_changes_the_new_measures_and_not_the_pinned_ones() {
        const Scratch scratch;
        const Arguments halved = Arguments{"compare", "--depth", scratch.image("d.png", square_levels() / 2), "--truth",
                                           scratch.image("t.png", square_levels())} +
                                 as_disparity;
        const Outcome plain = cli(halved), fitted = cli(halved + Arguments{"--fit", "scale"});
        QVERIFY(plain.json["fit"] == "none" && fitted.json["fit"] == "scale");
        QCOMPARE(plain.number("abs_rel"), 1);
        QCOMPARE(plain.number("epe"), plain.number("mae"));
        QVERIFY(std::abs(fitted.number("abs_rel")) < 1e-9 && fitted.number("d1") == 0);
        for (const char* key : {"pbmp", "rmse", "mae"}) QCOMPARE(fitted.number(key), plain.number(key));
        QVERIFY(plain.json["depth_rmse"].isNull() && plain.output.contains("No depth_rmse. Metres"));
        QVERIFY(cli(halved + Arguments{"--fit", "best"}).refused({"--fit", "scale-shift"}));

        const Arguments unrelated = halved + Arguments{"--truth-kind", "depth"};
        QVERIFY(cli(unrelated).refused({"--truth-kind", "--fit"}));
        const Outcome related = cli(unrelated + Arguments{"--fit", "scale-shift"});
        QVERIFY(related.json["pbmp"].isNull() && std::abs(related.number("depth_rmse")) < 1e-6);
    }

    void a_given_confidence_is_judged_and_its_curve_written() {
        const Scratch scratch;
        const std::string wrong = scratch.image("wrong.png", square_levels({3, 0}) != square_levels());
        const Arguments compare = compare_shifted(scratch), given = compare + Arguments{"--confidence", wrong};
        const Outcome perfect = cli(given + Arguments{"--sparsification", scratch / "curve.csv"});
        QVERIFY(std::abs(perfect.number("auc") - wrong_share - (1 - wrong_share) * std::log(1 - wrong_share)) < 1e-9);
        QCOMPARE(perfect.number("auc_random"), wrong_share);
        QVERIFY(content_of(scratch / "curve.csv").starts_with("density,error,optimal"));
        const Outcome reversed = cli(given + Arguments{"--high-is-right", "--sparsification", scratch / "curve.svg"});
        QVERIFY(reversed.number("auc") > wrong_share && reversed.output.contains("leave out --high-is-right"));
        QVERIFY(content_of(scratch / "curve.svg").find("Optimal") != std::string::npos);

        QVERIFY(cli(compare).json["auc"].isNull());
        QVERIFY(cli(compare + Arguments{"--sparsification", scratch / "c.svg"}).refused({"--texture", "--confidence"}));
        QVERIFY(cli(given + Arguments{"--sparsification", scratch / "c.png"}).refused({"c.png", ".svg"}));
        QVERIFY(cli(given + Arguments{"-o", wrong}).refused({"wrong.png", "inputs"}));
        QVERIFY(cli(compare + Arguments{"--confidence", scratch.image("small.png", cv::Mat1b(4, 4, 9))})
                    .refused({"small.png", "320 x 240"}));
        QVERIFY(cli(compare + Arguments{"--confidence", scratch.image("rgb.png", noise(square_frame, CV_8UC3, 0, 255))})
                    .refused({"rgb.png", "colour"}));
    }

    void the_detectors_confidence_reads_back_for_a_sequence() {
        const Scratch scratch;
        const std::filesystem::path clip = sliding_square(scratch);
        for (const auto& file : std::filesystem::directory_iterator(clip / "depth"))
            scratch.image("truth/" + file.path().filename().string(), square_levels());
        const Arguments input{"--texture", clip / "color", "--depth", clip / "depth"};
        const Arguments compare = Arguments{"compare", "--truth", scratch / "truth"} + input;
        QCOMPARE(cli(Arguments{"bpr", "--detector", "verified", "--confidence", scratch / "chance"} + input).status, 0);
        const Outcome own = cli(compare), read = cli(compare + Arguments{"--confidence", scratch / "chance"});
        QVERIFY(own.number("auc") > 0 && own.number("auc") < own.number("auc_random") / 2);
        QVERIFY2(read.number("auc") > 0 && read.number("auc") < own.number("auc_random") / 2, qPrintable(read.errors));
    }

    void a_batch_agrees_with_compare_and_goes_on_from_a_file_without_the_measures() {
        const Scratch scratch;
        const Outcome compared =
            cli(compare_shifted(scratch) + Arguments{"--texture", scratch.image("pairs/a_rgb.png", square_texture())});
        const Arguments batch = Arguments{"batch", "--input", scratch / "pairs"} + as_disparity;
        cli(batch + Arguments{"-o", scratch / "r.jsonl"});
        const QJsonObject row =
            QJsonDocument::fromJson(QByteArray::fromStdString(content_of(scratch / "r.jsonl"))).object();
        for (const char* key :
             {"fit", "abs_rel", "depth_rmse", "silog", "delta1", "epe", "bad2", "d1", "boundary_f1", "auc"})
            QCOMPARE(row[key], compared.json[key]);
        QCOMPARE(row["epe"].toDouble(), 30 * wrong_share);

        const Arguments to_csv = batch + Arguments{"-o", scratch / "r.csv"};
        cli(to_csv);
        const QStringList lines = QString::fromStdString(content_of(scratch / "r.csv")).split('\n', Qt::SkipEmptyParts);
        const qsizetype older = lines[0].split(',').indexOf("fit");
        QVERIFY(lines[0].split(',')[older - 1].startsWith("fault_") && lines[1].split(',')[older] == "none");
        scratch.file(
            "r.csv",
            (lines[0].section(',', 0, older - 1) + '\n' + lines[1].section(',', 0, older - 1) + '\n').toStdString());
        QCOMPARE(cli(to_csv).number("resumed"), 1);
        const QStringList resumed = QString::fromStdString(content_of(scratch / "r.csv")).split('\n');
        QVERIFY(resumed[0] == lines[0] && resumed[1].count(',') == lines[1].count(','));
        QVERIFY(cli(to_csv + Arguments{"--fit", "scale"}).refused({"r.csv", "--restart"}));
    }
};

QTEST_GUILESS_MAIN(MeasureCommandsTest)
#include "measure_commands_test.moc"
