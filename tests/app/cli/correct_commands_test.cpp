#include <QTest>
#include <opencv2/imgcodecs.hpp>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class CorrectCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void refine_lowers_the_error_that_compare_measures() {
        const Scratch scratch;
        const std::string depth = scratch.image("d.png", square_levels({3, 0})),
                          truth = scratch.image("t.png", square_levels());
        const auto compare = [&](const std::string& map, const char* scale) {
            return cli({"compare", "--depth", map, "--truth", truth, "--depth-kind", "disparity", "--depth-scale",
                        scale, "--truth-scale", "4"});
        };
        const Outcome before = compare(depth, "4");
        QCOMPARE(before.number("pbmp"), 720 / 76800.0);
        QCOMPARE(before.number("rmse"), 30 * std::sqrt(720 / 76800.0));
        for (const auto& [name, scale] : {std::pair("out.pfm", "1"), std::pair("out.png", "4")}) {
            QCOMPARE(cli({"refine", "--texture", scratch.image("c.png", square_texture()), "--depth", depth,
                          "--depth-kind", "disparity", "--depth-scale", "4", "--method", "jbf", "-o", scratch / name})
                         .status,
                     0);
            const double after = compare(scratch / name, scale).number("pbmp");
            QVERIFY(after >= 0 && after < before.number("pbmp") / 3);
        }
    }

    void refine_writes_each_pixels_origin() {
        const Scratch scratch;
        cv::Mat1b stored = square_levels(), expected(square_frame, 1);
        stored(cv::Rect(20, 20, 10, 8)) = 0;
        expected(cv::Rect(20, 20, 10, 8)) = 4;
        for (const std::string name : {"0.png", "1.png"}) {
            scratch.image("color/" + name, square_texture());
            scratch.image("depth/" + name, stored);
        }
        const auto fill = [&](const std::string& origin) {
            return cli({"refine", "--texture", scratch / "color", "--depth", scratch / "depth", "--depth-kind",
                        "disparity", "--method", "fill", "-o", scratch / "out", "--origin", scratch / origin});
        };
        QVERIFY(fill("o%d.jpg").refused({"o%d.jpg", ".png"}) && !std::filesystem::exists(scratch / "out"));
        const Outcome filled = fill("origins");
        QCOMPARE(filled.number("origin_filled"), 80);
        QCOMPARE(filled.number("origin_kept"), square_frame.area() - 80);
        QVERIFY(same_pixels(cv::imread(scratch / "origins/1.png", cv::IMREAD_UNCHANGED), expected));
    }

    void refine_refuses_what_it_cannot_do_before_it_writes() {
        const Scratch scratch;
        const std::string depth = scratch.image("d.png", square_levels()), output = scratch.file("o.png", "old");
        QVERIFY(cli({"refine", "--depth", depth, "--method", "magic", "-o", output}).refused({"magic", "tsf3"}));
        QVERIFY(cli({"refine", "--depth", depth, "--method", "auto", "-o", output}).refused({"--texture"}));
        QVERIFY(
            cli({"refine", "--depth", depth, "--method", "tsf3", "--rounds", "2", "-o", output}).refused({"--rounds"}));
        QVERIFY(cli({"refine", "--depth", depth, "--method", "tsf3", "-o", depth}).refused({"inputs"}));
        QCOMPARE(content_of(output), "old");
    }

    void a_file_that_is_asked_for_is_written_or_refused() {
        const Scratch scratch;
        const std::string picture = scratch.image("d.png", square_levels());
        QVERIFY(cli({"stereo", "--texture", picture, "--other-texture", picture, "--method", "wta", "--save-model",
                     scratch / "model", "-o", scratch / "o.pfm"})
                    .refused({"wta makes no such file"}));
        QCOMPARE(cli({"info", "--depth", picture, "--csv", scratch / "info.csv"}).status, 0);
        const QStringList lines = QString::fromStdString(content_of(scratch / "info.csv")).split('\n');
        QCOMPARE(lines.value(1).split(',').value(lines[0].split(',').indexOf("width")), "320");
    }

    void cloud_writes_each_valid_pixel_in_metres() {
        const Scratch scratch;
        const Outcome cloud = cli(
            {"cloud", "--depth", scratch.image("d.png", (cv::Mat1w(1, 3) << 0, 2000, 3000)), "-o", scratch / "c.ply"});
        QCOMPARE(cloud.number("points"), 2);
        const std::string ply = content_of(scratch / "c.ply");
        const std::string body = ply.substr(ply.find("end_header\n") + 11);
        QVERIFY(ply.find("element vertex 2\n") != std::string::npos);
        QCOMPARE(body.size(), 30U);
        std::array<float, 3> middle{};
        std::memcpy(middle.data(), body.data(), sizeof middle);
        QVERIFY((middle == std::array<float, 3>{0, 0, 2}));
    }
};

QTEST_GUILESS_MAIN(CorrectCommandsTest)
#include "correct_commands_test.moc"
