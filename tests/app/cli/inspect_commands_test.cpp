#include <QTest>
#include <opencv2/imgcodecs.hpp>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class InspectCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void info_gives_the_stored_number_and_its_meaning() {
        const Scratch scratch;
        cv::Mat1w stored(3, 4, 1000);
        stored(2, 1) = 13835;
        const Outcome info =
            cli({"info", "--depth", scratch.image("d.png", stored), "--depth-scale", "5000", "--at", "1,2"});
        QCOMPARE(info.number("width"), 4);
        QCOMPARE(info.number("height"), 3);
        QCOMPARE(info.number("frames"), 1);
        QCOMPARE(info.json["kind"].toString(), "depth");
        QCOMPARE(info.number("stored"), 13835);
        QCOMPARE(info.number("value"), 2.767);
        QVERIFY(cli({"info", "--depth", scratch / "d.png", "--at", "4,0"}).refused({"d.png", "--at"}));
    }

    void bpr_agrees_with_its_mask_and_region() {
        const Scratch scratch;
        cv::Mat1b region(square_frame, 128);
        region.colRange(0, 160) = 255;
        const Outcome bpr =
            cli({"bpr", "--texture", scratch.image("c.png", square_texture()), "--depth",
                 scratch.image("d.png", square_levels({4, 0})), "--region", scratch.image("r.png", region), "--mask",
                 scratch / "m.png", "--overlay", scratch / "o.png"});
        const cv::Mat mask = cv::imread(scratch / "m.png", cv::IMREAD_UNCHANGED);
        QVERIFY(cv::countNonZero(mask) > 600);
        QCOMPARE(bpr.number("bad_pixels"), cv::countNonZero(mask));
        QCOMPARE(bpr.number("bpr_all"), cv::countNonZero(mask) / 76800.0);
        QCOMPARE(bpr.number("bpr_boundary"), cv::countNonZero(mask.colRange(0, 160)) / 38400.0);
        QVERIFY(bpr.number("pairs") > 0 && bpr.number("elapsed_ms") > 0);
        const cv::Vec3b in_gap = cv::imread(scratch / "o.png").at<cv::Vec3b>(120, 101);
        QVERIFY(in_gap[1] > in_gap[0] + 100 && in_gap[1] > in_gap[2] + 100);
    }

    void one_pixel_has_the_trivial_result() {
        const Scratch scratch;
        const std::string dot = scratch.image("dot.png", cv::Mat1b(1, 1, 9));
        const Outcome bpr = cli({"bpr", "--texture", dot, "--depth", dot});
        QCOMPARE(bpr.number("bpr_all"), 0);
        QVERIFY(bpr.json["bpr_boundary"].isNull());
    }

    void wrong_flags_and_bad_input_exit_with_2_and_one_line() {
        const Scratch scratch;
        const std::string colour = scratch.image("c.png", square_texture()),
                          depth = scratch.image("d.png", square_levels());
        const std::string before = content_of(depth);
        QVERIFY(cli({"bpr", "--depth", depth}).refused({"--texture"}));
        QVERIFY(cli({"bpr", "--texture", colour, "--depth", scratch.file("cut.png", before.substr(0, 90))})
                    .refused({"cut.png", "truncated"}));
        QVERIFY(cli({"bpr", "--texture", colour, "--depth", depth, "--ts", "0,5"}).refused({"--ts", "0,5"}));
        QVERIFY(cli({"bpr", "--frobnicate"}).refused({"--frobnicate"}));
        QVERIFY(cli({"bpr", "--texture", colour, "--depth", depth, "--mask", depth}).refused({"d.png", "inputs"}));
        QCOMPARE(content_of(depth), before);
    }

    void the_window_saves_a_screenshot_and_quits() {
        if (!HAS_WINDOW) QSKIP("The window is not built.");
        const Scratch scratch;
        const Outcome shot =
            run("depthlens", {scratch.image("d.png", square_levels({6, 0})), scratch.image("c.png", square_texture()),
                              "--size", "1280,720", "--screenshot", scratch / "s.png"});
        QCOMPARE(shot.status, 0);
        const cv::Mat picture = cv::imread(scratch / "s.png");
        QCOMPARE(picture.size(), cv::Size(1280, 720));
        cv::Mat green;
        cv::inRange(picture, cv::Scalar(0, 180, 0), cv::Scalar(110, 255, 70), green);
        QVERIFY(cv::countNonZero(green) > 1000);
        QCOMPARE(run("depthlens", {scratch / "absent.png", "--screenshot", scratch / "s.png"}).status, 2);
    }
};

QTEST_GUILESS_MAIN(InspectCommandsTest)
#include "inspect_commands_test.moc"
