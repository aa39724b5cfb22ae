#include <QJsonArray>
#include <QTest>

#include "core/pipeline/catalogue.h"
#include "core/pipeline/project.h"
#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class SequenceCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void a_sequence_gives_means_and_a_series_and_goes_on_past_a_damaged_frame() {
        const Scratch scratch;
        const std::string folder = sliding_square(scratch);
        scratch.file("clip/depth/2.png", "damaged");
        const Outcome bpr = cli({"bpr", "--input", folder, "--csv", scratch / "s.csv", "--mask", scratch / "masks/"});
        QCOMPARE(bpr.status, 0);
        const QJsonArray frames = bpr.json["per_frame"].toArray();
        QCOMPARE(frames.size(), 5);
        QVERIFY(frames[2]["error"].toString().contains("2.png") && bpr.errors.contains("2.png"));
        double sum = 0;
        for (const auto& frame : frames) sum += frame.toObject()["bad_pixels"].toDouble();
        QVERIFY(frames[4]["bad_pixels"].toInt() > frames[1]["bad_pixels"].toInt());
        QCOMPARE(bpr.number("bad_pixels"), sum / 4);
        QVERIFY(content_of(scratch / "s.csv")
                    .starts_with("frame,name,bpr_all,bpr_boundary,bad_pixels,pairs,error\n0,0,0,0,0,"));
        QCOMPARE(cli({"info", "--depth", scratch / "masks"}).number("frames"), 4);
        QCOMPARE(cli({"bpr", "--input", folder, "--frames", "4"}).number("bad_pixels"),
                 frames[4]["bad_pixels"].toDouble());
    }

    void every_command_takes_a_range() {
        const Scratch scratch;
        const std::string folder = sliding_square(scratch);
        QCOMPARE(
            cli({"refine", "--input", folder, "--frames", "1:3:2", "--method", "jbf", "-o", scratch / "r_%02d.png"})
                .number("frames"),
            2);
        QCOMPARE(
            cli({"compare", "--depth", scratch / "r_%02d.png", "--truth", scratch / "clip/depth"}).number("frames"), 2);
        QCOMPARE(cli({"cloud", "--input", folder, "--frames", "3:", "-o", scratch / "clouds"}).number("points"), 76800);
        QVERIFY(std::filesystem::exists(scratch / "r_03.png") && std::filesystem::exists(scratch / "clouds/4.ply"));
        QVERIFY(cli({"info", "--input", folder, "--frames", "1-3"}).refused({"--frames"}));
    }

    void a_project_supplies_input_and_options_and_flags_come_before_it() {
        const Scratch scratch;
        sliding_square(scratch);
        Project project{.input = {.texture = scratch / "clip/color/4.png", .depth = scratch / "clip/depth/4.png"}};
        project.recipe.apply({.method = &method_named("jbf"), .options = method_named("jbf").defaults}, {depth_layer});
        project.recipe.pin("result1");
        project.recipe.detection().set("ts", 1);
        const std::string path = scratch / "p.depthlens";
        write_project(path, project);
        QCOMPARE(cli({"bpr", "--project", path}).number("bad_pixels"), 0);
        QVERIFY(cli({"bpr", "--ts", "0.1", "--project", path}).number("bad_pixels") > 500);
        QVERIFY(cli({"refine", "--project", path, "-o", scratch / "o.png"}).number("changed_pixels") > 500);
    }

    void a_raw_file_of_unknown_size_names_the_flag() {
        const Scratch scratch;
        const std::string raw = scratch.file("depth.raw", std::string(2 * 6 * 4, '\1'));
        QVERIFY(cli({"info", "--input", raw}).refused({"depth.raw", "--raw-size"}));
        QCOMPARE(cli({"info", "--input", raw, "--raw-size", "6x4", "--pixel-format", "gray16le", "--at", "5,3"})
                     .number("stored"),
                 257);
    }
};

QTEST_GUILESS_MAIN(SequenceCommandsTest)
#include "sequence_commands_test.moc"
