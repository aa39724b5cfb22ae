#include <QJsonArray>
#include <QJsonDocument>
#include <QProcess>
#include <QTest>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class BatchListTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    Outcome batch(const std::string& list, std::vector<std::string> flags = {}) const {
        flags.insert(flags.begin(), {"batch", "--input", scratch_.file("list.csv", list), "-o", scratch_ / "r.jsonl",
                                     "--restart", "--no-verdict", "--fit", "none"});
        return cli(flags);
    }

    QJsonObject row(int index) const {
        return QJsonDocument::fromJson(
                   QByteArray::fromStdString(content_of(scratch_ / "r.jsonl")).split('\n').at(index))
            .object();
    }

    bool has_rmse(int index, double metres) const { return std::abs(row(index)["rmse"].toDouble(-1) - metres) < 1e-5; }

private slots:
    void initTestCase() {
        scratch_.image("c.png", noise({32, 24}, CV_8UC3, 0, 255));
        scratch_.image("a.png", cv::Mat1w(24, 32, 2000));
        scratch_.image("b.png", cv::Mat1w(24, 32, 3000));
        scratch_.image("wide.png", cv::Mat1w(12, 32, 2000));
    }

    void a_cell_replaces_the_flag_for_its_row() {
        const Outcome outcome = batch(
            "texture;depth;truth;Depth scale;--truth-scale;operator\n"
            "c.png;a.png;b.png;5000;;Ann\nc.png;a.png;b.png\nc.png;a.png;b.png;1000;750,0\nc.png;a.png;none\n",
            {"--depth-scale", "2000"});
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
        QVERIFY(has_rmse(0, 0.2) && has_rmse(1, 0.5) && has_rmse(2, 2));
        QVERIFY(row(3)["rmse"].isNull() && row(3)["error"].isNull());
        QVERIFY(outcome.json["notes"].toArray().at(0).toString().endsWith("not used: 'operator'."));
    }

    void a_switch_can_be_on_or_off() {
        const std::string list =
            "texture,depth,stretch,intrinsics\nc.png,wide.png,TRUE,\"9,9,15,11\"\nc.png,wide.png,no\nc.png,wide.png\n";
        QCOMPARE(batch(list).number("failed"), 2.0);
        QVERIFY(row(0)["error"].isNull());
        QCOMPARE(batch(list, {"--stretch"}).number("failed"), 1.0);
        QVERIFY(row(1)["error"].toString().contains("--stretch"));
    }

    void a_wrong_cell_is_refused_with_its_line() {
        QVERIFY(batch("texture,depth,depth-kind\nc.png,a.png,depth\nc.png,a.png,far\n")
                    .refused({"list.csv: line 3", "--depth-kind", "'far'"}));
        QVERIFY(batch("texture,depth,stretch\nc.png,a.png,perhaps\n").refused({"line 2", "stretch"}));
        QVERIFY(batch("texture;depth;depth-scale\nc.png;a.png;5,000\n").refused({"line 2", "thousands"}));
    }

    void a_table_on_standard_output_is_appended_to_a_log() {
        const QString list = scratch_.file("list.csv", "c.png,a.png\n").c_str(), depth = (scratch_ / "a.png").c_str();
        for (const QStringList& arguments : {QStringList{"info", "--depth", depth, "--csv", "/dev/stdout"},
                                             {"batch", "--input", list, "--no-verdict", "-o", "/dev/stdout"}}) {
            QProcess process;
            process.setStandardOutputFile(scratch_.file("log", "earlier\n").c_str(), QIODevice::Append);
            process.start(PROGRAM_FOLDER "/depthlens-cli", arguments);
            QVERIFY(process.waitForFinished() && process.exitCode() == 0);
            const QString log = QString::fromStdString(content_of(scratch_ / "log"));
            QVERIFY2(log.startsWith("earlier\n") && log.count("width,height") == 1 && log.count("32,24") == 1 &&
                         log.contains("elapsed"),
                     qPrintable(log));
        }
    }
};

QTEST_GUILESS_MAIN(BatchListTest)
#include "batch_list_test.moc"
