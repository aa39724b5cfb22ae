#include <QJsonArray>
#include <QJsonDocument>
#include <QTest>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// Four pairs named alike, the depth of each moved by one pixel more; one whose depth is damaged; and a scene's folder.
Path pairs_in(const Scratch& scratch) {
    int shift = 0;
    for (const std::string name : {"flat/=SUM(A1)", "flat/a, \"b\"", "flat/chair", "flat/table", "flat/broken"}) {
        scratch.image("pairs/" + name + "_rgb.png", square_texture());
        scratch.image("pairs/" + name + "_depth.png", square_levels({shift++, 0}));
    }
    scratch.file("pairs/flat/broken_depth.png", "\x89PNG\r\n\x1a\n");
    scratch.image("pairs/noisy_depth/color.png", square_texture());
    scratch.image("pairs/noisy_depth/depth.png", square_levels());
    return scratch / "pairs";
}

QStringList lines_in(const Path& path) {
    return QString::fromStdString(content_of(path)).split('\n', Qt::SkipEmptyParts);
}

}  // namespace

class BatchCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void a_bad_file_is_reported_and_the_rest_get_the_numbers_of_bpr() {
        const Scratch scratch;
        const Outcome outcome = cli({"batch", "--input", pairs_in(scratch), "-o", scratch / "r.jsonl"});
        QVERIFY(outcome.status == 0 && outcome.number("pairs") == 6 && outcome.number("failed") == 1);
        QVERIFY(outcome.errors.contains("broken_depth.png"));
        const QJsonObject row =
            QJsonDocument::fromJson(lines_in(scratch / "r.jsonl").filter("flat/table").at(0).toUtf8()).object();
        QCOMPARE(row["bpr_all"].toDouble(), cli({"bpr", "--texture", row["texture"].toString().toStdString(), "--depth",
                                                 row["depth"].toString().toStdString()})
                                                .number("bpr_all"));
        QVERIFY(std::abs(row["bpr_all"].toDouble() - 2 * 3 * 120 / 76800.0) < 1e-3);
    }

    void a_name_like_a_formula_stays_text() {
        const Scratch scratch;
        cli({"batch", "--input", pairs_in(scratch) / "flat", "-o", scratch / "r.csv"});
        QVERIFY(lines_in(scratch / "r.csv").at(1).startsWith("'=SUM(A1),"));
    }

    void the_settings_mark_is_that_of_earlier_releases() {
        const Scratch scratch;
        const Path pair = pairs_in(scratch) / "noisy_depth";
        cli({"batch", "--input", pair, "-o", scratch / "plain.csv", "--no-verdict"});
        cli({"batch", "--input", pair, "-o", scratch / "auto.csv", "--no-verdict", "--method", "auto"});
        QVERIFY(lines_in(scratch / "plain.csv").at(1).contains("s582b2de0"));
        QVERIFY(lines_in(scratch / "auto.csv").at(1).contains("sb6ce2581"));
    }

    void a_run_cut_off_anywhere_resumes_to_the_same_file() {
        const Scratch scratch;
        const Path pairs = pairs_in(scratch) / "flat";
        for (const std::string name : {"r.csv", "r.jsonl"}) {
            cli({"batch", "--input", pairs, "-o", scratch / name});
            const std::string whole = content_of(scratch / name);
            for (const size_t length : {size_t{0}, size_t{3}, whole.size() / 3, whole.size() - 1}) {
                const Outcome resumed =
                    cli({"batch", "--input", pairs, "-o", scratch.file(name, whole.substr(0, length))});
                QCOMPARE(content_of(scratch / name), whole);
                if (length == whole.size() - 1) QCOMPARE(resumed.number("resumed"), 3.0);
            }
            QVERIFY(cli({"batch", "--input", pairs, "-o", scratch / name, "--window", "21"}).refused({"--restart"}));
            QCOMPARE(content_of(scratch / name), whole);
        }
        QVERIFY(cli({"batch", "--input", pairs, "-o", scratch.file("mine.csv", "my,numbers")}).refused({"mine.csv"}));
        QCOMPARE(content_of(scratch / "mine.csv"), "my,numbers");
    }

    void the_shards_together_are_one_run() {
        const Scratch scratch;
        const Path pairs = pairs_in(scratch);
        cli({"batch", "--input", pairs, "-o", scratch / "all.jsonl", "--threads", "1"});
        QStringList merged, whole = lines_in(scratch / "all.jsonl");
        for (const std::string shard : {"1", "2", "3", "4"}) {
            cli({"batch", "--input", pairs, "--shard", shard + "/4", "-o", scratch / (shard + ".jsonl")});
            merged << lines_in(scratch / (shard + ".jsonl"));
        }
        merged.sort();
        whole.sort();
        QVERIFY(merged == whole && whole.size() == 6);
        QVERIFY(cli({"batch", "--input", pairs, "--shard", "0/4", "-o", scratch / "x.csv"}).refused({"from 1 to 4"}));
    }

    void a_list_or_a_sequence_can_gate_a_pipeline() {
        const Scratch scratch;
        const Path clip = sliding_square(scratch);
        // Frame N has 2 * N * 120 wrong pixels of 76800: 0.94 % at frame 3, and 1.25 % at frame 4.
        const Outcome gated = cli({"batch", "--input", clip, "-o", scratch / "a.csv", "--fail-above", "0.011"});
        QVERIFY(gated.status == 1 && gated.json["above"].toArray().size() == 1 && gated.number("pairs") == 5);
        QCOMPARE(cli({"batch", "--input", clip, "-o", scratch / "a.csv", "--fail-above", "0.02"}).status, 0);
        pairs_in(scratch);
        for (const char* list :
             {"\xEF\xBB\xBFMy pairs\r\nDepth map;RGB\r\npairs\\flat\\chair_depth.png;pairs/flat/chair_rgb.png\r\n",
              "pairs/flat/chair_rgb.png,pairs/flat/chair_depth.png"}) {
            const Outcome listed = cli({"batch", "--input", scratch.file("list.csv", list), "-o", scratch / "b.csv",
                                        "--restart", "--method", "jbf", "--set", "average=median", "--score",
                                        "result_bpr_all", "--fail-above", "0.002"});
            QVERIFY2(listed.status == 0 && listed.number("pairs") == 1, qPrintable(listed.errors));
        }
    }
};

QTEST_GUILESS_MAIN(BatchCommandsTest)
#include "batch_commands_test.moc"
