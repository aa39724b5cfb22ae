#include <QTest>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "tests/support/blocks.h"
#include "tests/support/program.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

using Words = std::vector<std::string>;

Outcome cli_with(Words words, const Words& more) {
    words.insert(words.end(), more.begin(), more.end());
    return cli(words);
}

cv::Mat read(const std::string& path) {
    return cv::imread(path, cv::IMREAD_UNCHANGED);
}

cv::Mat1w millimetres_of_square() {
    return cv::Mat(160'000 / cv::Mat1f(square_levels()));
}

}  // namespace

class EvidenceCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void picked_frames_keep_their_neighbours() {
        const Scratch scratch;
        std::string poses;
        for (int i = 0; i < 7; ++i) {
            scratch.image("color/" + std::to_string(i) + ".png", square_texture());
            scratch.image("depth/" + std::to_string(i) + ".png",
                          millimetres_of_square() + noise(square_frame, CV_16U, 0, 12, i + 1));
            poses += std::to_string(i) + " 0 0 0 0 0 0 1\n";
        }
        const Words refine{"refine",        "--texture", scratch / "color", "--depth", scratch / "depth",
                           "--depth-scale", "1000"};
        QCOMPARE(cli_with(refine, {"-o", scratch / "all"}).json["evidence"], "colour, frames");
        QCOMPARE(cli_with(refine, {"--frames", "3", "-o", scratch / "one.png"}).json["evidence"], "colour, frames");
        QVERIFY(same_pixels(read(scratch / "one.png"), read(scratch / "all/3.png")));

        cli_with(refine, {"--depth-lag", "1", "-o", scratch / "lagged"});
        cli_with(refine, {"--depth-lag", "1", "--frames", "2:4", "-o", scratch / "some"});
        QVERIFY(same_pixels(read(scratch / "some/3.png"), read(scratch / "lagged/3.png")));

        QCOMPARE(cli_with(refine, {"--frames", "3", "--neighbours", "0", "-o", scratch / "alone.png"}).json["evidence"],
                 "colour");
        QVERIFY(!same_pixels(read(scratch / "alone.png"), read(scratch / "one.png")));
        QCOMPARE(cli_with(refine, {"--frames", "3", "--trajectory", scratch.file("poses.txt", poses), "-o",
                                   scratch / "posed.png"})
                     .json["evidence"],
                 "colour, frames, poses");
    }

    void a_sensors_confidence_is_found_weighed_and_can_be_switched_off() {
        const Scratch scratch;
        cv::Mat1b grades(square_frame, 2);
        const cv::Rect unsure(20, 20, 30, 30);
        grades(unsure) = 0;
        scratch.image("scene/color.png", square_texture());
        scratch.image("scene/depth.png", millimetres_of_square());
        scratch.image("scene/confidence.png", grades);
        const Words detect{"bpr",      "--input",      scratch / "scene", "--detector",
                           "verified", "--confidence", scratch / "p.pfm"};
        QCOMPARE(cli(detect).json["evidence"], "colour, sensor-confidence");
        const cv::Mat1f chance = read(scratch / "p.pfm");
        // Odds of at least 1 to 9, times 8.
        QVERIFY(std::abs(chance(30, 30) - 8.0 / 17) < 0.02 && chance(30, 70) < 0.05);
        QCOMPARE(cli_with(detect, {"--use-sensor-confidence", "no"}).json["evidence"], "colour");

        const std::string misfit = scratch.image("scene/confidence.png", cv::Mat1b(50, 50, 1));
        QCOMPARE(cli(detect).json["evidence"], "colour");
        QVERIFY(cli_with(detect, {"--sensor-confidence", misfit}).refused({"confidence.png", "50x50"}));
    }

    void a_phones_small_depth_comes_out_at_the_photos_size() {
        const Scratch scratch;
        cv::Mat1f small;
        cv::resize(blocks_disparity(), small, blocks_frame / 6, 0, 0, cv::INTER_AREA);
        const Words refine{"refine",
                           "--texture",
                           scratch.image("c.png", blocks_texture()),
                           "--depth",
                           scratch.image("disparity.pfm", small / 6),
                           "-o",
                           scratch / "o.pfm"};
        QCOMPARE(cli(refine).status, 0);
        const double along_edges = share_wrong(disparity_map(read(scratch / "o.pfm")));
        cli_with(refine, {"--strength", "0"});
        QVERIFY(along_edges < 0.2 * share_wrong(disparity_map(read(scratch / "o.pfm"))));
    }
};

QTEST_APPLESS_MAIN(EvidenceCommandsTest)
#include "evidence_commands_test.moc"
