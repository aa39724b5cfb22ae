#include <depthlens/depthlens.h>
#include <QTest>
#include <opencv2/imgproc.hpp>

#include "tests/support/blocks.h"

using namespace depthlens::test;
namespace api = depthlens::v1;

namespace {

api::Pair square_moved_by(int shift) {
    const cv::Mat1f levels = square_levels({shift, 0});
    const depthlens::Texture texture = square_texture();
    return api::Pair::from_memory(320, 240, {texture.datastart, texture.dataend}, {levels.begin(), levels.end()},
                                  api::Kind::Level);
}

cv::Mat1f depth_in(const api::Pair& pair) {
    return cv::Mat(pair.depth(), true).reshape(1, pair.height());
}

api::Pair blocks_moved_by(int shift) {
    const cv::Mat1f disparity = blocks_disparity({.shift = cv::Point(shift, 0)});
    cv::Mat3b rgb;
    cv::cvtColor(blocks_texture(), rgb, cv::COLOR_BGR2RGB);
    return api::Pair::from_memory(rgb.cols, rgb.rows, {rgb.datastart, rgb.dataend},
                                  {disparity.begin(), disparity.end()}, api::Kind::Disparity);
}

double truly_wrong(const api::Pair& pair) {
    return share_wrong(disparity_map(depth_in(pair)));
}

}  // namespace

class LibraryTest : public QObject {
    Q_OBJECT

private slots:
    void a_moved_square_is_flagged_where_it_is_wrong_and_mended() {
        QCOMPARE(square_moved_by(0).find_bad_pixels().count, 0);
        const api::Pair pair = square_moved_by(4);
        QVERIFY(pair.width() == 320 && pair.height() == 240 && pair.kind() == api::Kind::Level);
        const cv::Mat1b wrong = square_levels({4, 0}) != square_levels();
        for (const char* detector : {"paper", "verified"}) {
            const api::BadPixels bad = pair.find_bad_pixels({{"detector", detector}});
            const int hits = cv::countNonZero(cv::Mat(bad.mask).reshape(1, 240) & wrong);
            QVERIFY2(hits > 0.8 * bad.count && hits > 0.4 * cv::countNonZero(wrong), detector);
            QCOMPARE(bad.bpr_all, bad.count / (320.0 * 240));
        }
        QCOMPARE_LT(pair.find_bad_pixels({{"window", "5"}}).count, 20);  // the gap is beyond its reach
        const cv::Mat1f mended = cv::Mat(pair.refined().depth(), true).reshape(1, 240);
        QCOMPARE_LT(cv::countNonZero(cv::abs(mended - cv::Mat1f(square_levels())) > 1), cv::countNonZero(wrong) / 2);
    }

    void files_give_their_kinds_unit() {
        const Scratch scratch;
        const auto pair = api::Pair::open(scratch.image("a.png", square_texture()),
                                          scratch.image("depth.png", cv::Mat1w(square_levels()) * 20));
        QVERIFY(pair.kind() == api::Kind::Depth && !pair.notes().empty());
        QCOMPARE(pair.depth()[0], 0.8F);
    }

    void the_verdict_names_an_offset_and_its_remedies_mend_it() {
        const api::Verdict sound = blocks_moved_by(0).diagnose();
        QCOMPARE(sound.headline, "No fault found");
        QVERIFY(sound.findings.empty());

        const api::Pair pair = blocks_moved_by(6);
        const api::Verdict verdict = pair.diagnose();
        const double wrong = truly_wrong(pair);
        QCOMPARE_LT(std::abs(verdict.wrong_share - wrong), 0.4 * wrong);
        QCOMPARE_LT(std::abs(cv::mean(verdict.chance)[0] - verdict.wrong_share), 1e-3);
        const api::Finding& worst = verdict.findings.at(0);
        QVERIFY(worst.kind == "offset" && worst.is_fault && worst.unit == "px" && std::abs(worst.size - 6) < 0.5);
        const cv::Mat1b where = cv::Mat(worst.where, true).reshape(1, pair.height());
        QCOMPARE_GT(cv::mean(where, cv::abs(depth_in(pair) - blocks_disparity()) > 1)[0], 0.8 * 255);
        QCOMPARE_LT(truly_wrong(pair.mended()), wrong / 10);
    }

    void alignment_undoes_a_known_move() {
        const api::Pair pair = blocks_moved_by(6);
        const api::Alignment move = pair.alignment();
        QVERIFY(move.found && std::abs(move.shift_x_px + 6) < 0.5 && std::abs(move.shift_y_px) < 0.5);
        QVERIFY(std::isnan(move.lag_frames));
        QCOMPARE_LT(truly_wrong(pair.aligned()), truly_wrong(pair) / 10);
    }

    void depth_from_a_camera_beside_the_colour_moves_by_its_parallax() {
        const api::Camera camera{320, 240, 300, 300, 159.5, 119.5};
        cv::Mat1f metres(square_frame, 3.0F);
        metres(square) = 1;
        const std::vector<uint8_t> rgb = square_moved_by(0).rgb();
        const auto pair = api::Pair::from_cameras(camera, rgb, camera, {metres.begin(), metres.end()}, api::Kind::Depth,
                                                  {1, 0, 0, 0.1, 0, 1, 0, 0, 0, 0, 1, 0});
        // f b / Z is 30 px for the square and 10 px for the wall, which leaves 20 px unseen beside the square.
        const cv::Mat1f registered = depth_in(pair);
        QCOMPARE(cv::boundingRect(registered < 2), square + cv::Point(30, 0));
        QVERIFY(std::isnan(registered(120, square.x + 12)) && std::isnan(registered(120, square.x + 28)));
        QCOMPARE(registered(120, square.x + 8), 3.0F);
        QVERIFY(pair.rgb() == rgb && pair.camera().value_or(api::Camera()).fx == 300);
        QVERIFY(!square_moved_by(0).camera());
    }

    void a_camera_file_gives_its_lens() {
        const Scratch scratch;
        const auto file = scratch.file("calib.txt",
                                       "cam0=[500 0 160; 0 501 120; 0 0 1]\ncam1=[500 0 170; 0 501 120; 0 0 1]\n"
                                       "doffs=10\nbaseline=100\nwidth=320\nheight=240\n");
        const api::Camera first = api::Camera::open(file);
        QVERIFY(first.width == 320 && first.height == 240 && first.fx == 500 && first.fy == 501 && first.cx == 160);
        QCOMPARE(api::Camera::open(file, "cam1").cx, 170);
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Camera::open(file, "cam2"));
    }

    void a_sequence_gives_its_frames_and_goes_on_past_a_damaged_one() {
        const Scratch scratch;
        const auto depth_at = [](int frame) { return blocks_disparity({.shift = {6, 0}, .time = 1.0 * frame}); };
        for (int frame = 0; frame < 4; ++frame) {
            scratch.image("clip/color/" + std::to_string(frame) + ".png", blocks_texture({.time = 1.0 * frame}));
            scratch.image("clip/depth/" + std::to_string(frame) + ".pfm", depth_at(frame));
        }
        scratch.file("clip/depth/2.pfm", "Pf\n480 360\n-1\ncut short");
        const auto sequence = api::Sequence::open(scratch / "clip", {{"depth-kind", "disparity"}});
        QCOMPARE(sequence.size(), 4);
        QVERIFY(same_pixels(depth_in(sequence.at(3)), depth_at(3)));
        QVERIFY_THROWS_EXCEPTION(api::Error, sequence.at(2));
        QVERIFY_THROWS_EXCEPTION(api::Error, sequence.at(4));
        QCOMPARE(sequence.diagnose().findings.at(0).kind, "offset");
        QCOMPARE(sequence.diagnose(1).chance.size(), size_t{480} * 360);
        QCOMPARE_LT(std::abs(sequence.alignment().shift_x_px + 6), 0.5);
        QVERIFY(same_pixels(depth_in(api::Sequence::open(scratch / "clip", {{"frames", "3"}}).at(0)), depth_at(3)));
    }

    void every_failure_is_the_public_error() {
        const api::Pair pair = square_moved_by(4);
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Pair::open("no.png", "such.png"));
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Pair::open("", ""));
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Pair::from_memory(2, 2, {1}, {1}, api::Kind::Depth));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.find_bad_pixels({{"widow", "5"}}));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.find_bad_pixels({{"detector", "other"}}));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.find_bad_pixels({{"window", "-1"}}));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.refined("dss"));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.refined("mlh"));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.aligned({{"nudge", "1"}}));
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Pair::from_cameras({}, {}, {}, {}, api::Kind::Depth));
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Camera::open("no such.yaml"));
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Sequence::open("no such folder"));
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Sequence::open("", {{"demo", "exact"}, {"fames", "0"}}));
    }
};

QTEST_GUILESS_MAIN(LibraryTest)
#include "library_test.moc"
