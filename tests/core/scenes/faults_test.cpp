#include "core/scenes/faults.h"

#include <QTest>

#include "core/base/error.h"
#include "core/scenes/exact_depth.h"

using namespace depthlens;

namespace {

const cv::Size size(160, 120);
const cv::Rect board(70, 40, 40, 40);
const DepthSensor ideal{.baseline = 0.08, .disparity_noise = 0, .raggedness = 0, .registration = {0, 0}};

View view_of(const cv::Mat1f& metres) {
    return {.depth = std::make_shared<DepthMap>(DepthMap::from_stored(metres, make_encoding(DepthKind::Depth))),
            .camera = {.size = size, .fx = 500, .fy = 500, .cx = 80, .cy = 60, .baseline = 0.1}};
}

View board_before_wall(float board_metres, float wall_metres) {
    cv::Mat1f metres(size, wall_metres);
    metres(board) = board_metres;
    return view_of(metres);
}

Texture speckles(cv::Size area, int low, int high) {
    Texture texture(area);
    cv::RNG(5).fill(texture, cv::RNG::UNIFORM, low, high);
    return texture;
}

}  // namespace

class FaultsTest : public QObject {
    Q_OBJECT

private slots:
    void time_of_flight_mixes_surfaces_by_their_light_and_loses_dark_ones() {
        View view = board_before_wall(1, 3);
        Texture picture(size, {60, 60, 60});
        picture(board) = cv::Vec3b(190, 190, 190);
        picture(cv::Rect(10, 10, 9, 9)) = cv::Vec3b();
        view.texture = std::make_shared<Texture>(picture);
        const DepthMap measured = time_of_flight_depth(view, 1, {.spot = 1, .noise = 0, .multipath = 0});
        // A Gaussian of sigma 1 has 0.30 of its weight to one side of its middle pixel, and the board is three times as
        // bright.
        const double of_board = 3 * 0.3 / (3 * 0.3 + 0.7);
        QVERIFY(std::abs(measured.value_at({board.x - 1, 60}) - (3 - 2 * of_board)) < 0.02);
        QVERIFY(measured.value_at({90, 60}) == 1 && !measured.valid(14, 14));
        const DepthMap echoed = time_of_flight_depth(view, 1, {.spot = 0.3, .noise = 0, .multipath = 0.05});
        QVERIFY(echoed.value_at({board.x - 3, 60}) == 3.15 && echoed.value_at({140, 100}) == 3);
    }

    void a_network_softens_steps_and_loses_thin_things() {
        cv::Mat1f disparity(size, 10.F);
        disparity(board) = 30;
        disparity.row(100) = 30;
        const DepthMap truth = DepthMap::from_stored(disparity, make_encoding(DepthKind::Disparity));
        const cv::Mat1f inferred =
            network_depth(speckles(size, 0, 256), truth, 1, {.wander = 0, .drift = 0, .fattening = 0}).stored;
        QVERIFY(inferred(60, board.x - 1) > 14 && inferred(60, board.x) < 26 && std::abs(inferred(60, 90) - 30) < 0.01);
        // A blur alone would keep the wire's sum, which is 20 in each column.
        QVERIFY(cv::sum(inferred.rowRange(92, 109) - 10)[0] < 0.9 * 20 * size.width);
    }

    void matcher_covers_the_borders_and_fattens_the_foreground() {
        const Texture wall = speckles({170, 120}, 124, 132);
        Texture left = wall.colRange(0, 160).clone(), right = wall.colRange(4, 164).clone();
        speckles(board.size(), 0, 256).copyTo(left(board));
        left(board).copyTo(right(board - cv::Point(12, 0)));
        const DepthMap map = block_matched_depth(left, right, {.max_disparity = 20});
        QCOMPARE(cv::countNonZero(map.valid), size.area());
        for (const cv::Point on_wall : {cv::Point(0, 0), cv::Point(159, 119), cv::Point(52, 60)}) {
            QVERIFY(std::abs(map.value_at(on_wall) - 4) < 0.5);
        }
        QVERIFY(std::abs(map.value_at({90, 60}) - 12) < 0.5);
        QVERIFY(std::abs(map.value_at({112, 60}) - 12) < 0.5);
        const DepthMap bounded = block_matched_depth(left, right, {.min_disparity = 8, .max_disparity = 20});
        QCOMPARE(cv::countNonZero(bounded.valid & (bounded.stored < 8 * 16)), 0);
    }

    void sensor_shadow_is_as_wide_as_the_disparity_step() {
        const DepthMap map = sensed_depth(board_before_wall(2, 4), 1, ideal);  // disparities 20 and 10
        QCOMPARE(map.stored(60, 90), 2000.F);
        QCOMPARE(map.stored(60, 59), 4000.F);
        QCOMPARE(cv::countNonZero(map.valid(cv::Rect(60, 40, 10, 40))), 0);
        QCOMPARE(cv::countNonZero(~map.valid), 10 * 40);
    }

    void sensor_quantises_disparity_and_is_offset() {
        DepthSensor sensor = ideal;
        sensor.registration = {3, -2};
        const DepthMap map = sensed_depth(board_before_wall(2, 3), 1, sensor);
        QCOMPARE(map.stored(10, 10), 2991.F);  // 13.33 pixels round to 13.375
        const cv::Mat near = map.stored == 2000;
        QCOMPARE(cv::countNonZero(near), board.area());
        QCOMPARE(cv::countNonZero(near(board + sensor.registration)), board.area());
    }

    void sensor_noise_is_seeded_and_grows_with_the_square_of_distance() {
        const auto sense = [](float metres, unsigned seed) { return sensed_depth(view_of({size, metres}), seed); };
        const auto deviation = [](const DepthMap& map) {
            cv::Scalar mean, spread;
            cv::meanStdDev(map.stored, mean, spread, map.valid);
            return spread[0];
        };
        QVERIFY(std::abs(deviation(sense(4, 1)) / deviation(sense(2, 1)) - 4) < 0.4);
        QCOMPARE(cv::norm(sense(2, 1).stored, sense(2, 1).stored), 0.0);
        QVERIFY(cv::norm(sense(2, 1).stored, sense(2, 2).stored) > 0);
    }

    void sensor_loses_a_floor_at_a_grazing_angle() {
        cv::Mat1f metres(size);
        for (int y = 0; y < size.height; ++y) metres.row(y) = 500.0 / (y + 30);
        View view = view_of(metres);
        view.camera.cy = -30;
        const DepthMap map = sensed_depth(view, 1, ideal);
        // The sight is 10 degrees below level at y = 500 tan(10) - 30 = 58.2.
        QVERIFY(!map.valid(57, 80));
        QVERIFY(map.valid(59, 80));
    }

    void codec_rings_only_in_blocks_with_an_edge() {
        cv::Mat1f stored(21, 37, 60.F);
        stored.colRange(22, 37) = 180;
        const DepthEncoding encoding{.kind = DepthKind::Level, .bits = 8, .range = DepthRange{1, 5}};
        const DepthMap map = compressed_depth(DepthMap::from_stored(stored, encoding), {.step = 150});
        QVERIFY(map.encoding == encoding);
        QCOMPARE(cv::norm(map.stored.colRange(0, 16), stored.colRange(0, 16)), 0.0);
        QVERIFY(cv::countNonZero(map.stored > 182) > 0);
        QVERIFY(std::abs(cv::mean(map.stored)[0] - cv::mean(stored)[0]) < 0.5);
    }

    void codec_takes_its_range_from_metres() {
        const DepthMap map = compressed_depth(*board_before_wall(2, 4).depth, {.step = 0.01});
        QVERIFY(map.encoding.range == (DepthRange{2, 4}));
        QCOMPARE(map.stored(60, 90), 255.F);
        QCOMPARE(map.stored(0, 0), 0.F);
    }

    void truth_takes_the_kind_and_scale() {
        View view = board_before_wall(2, 4);
        QCOMPARE(exact_depth_like(view, make_encoding(DepthKind::Depth, 1000, 16)).stored(0, 0), 4000.F);
        QCOMPARE(exact_depth_like(view, make_encoding(DepthKind::Disparity, 16, 16)).stored(0, 0), 12.5F * 16);
        view.depth = std::make_shared<DepthMap>(
            exact_depth_like(view, {.kind = DepthKind::Level, .bits = 10, .range = DepthRange{1, 5}}));
        QCOMPARE(view.depth->encoding.bits, 0);
        QCOMPARE(view.depth->stored(0, 0), 1023.F / 16);
        QCOMPARE(metres_of(view)(60, 90), 2.F);
    }

    void bad_input_is_refused() {
        const Texture texture = speckles(size, 0, 256);
        View view = board_before_wall(2, 4);
        QVERIFY_THROWS_EXCEPTION(InputError, block_matched_depth(texture, texture.rowRange(0, 9)));
        QVERIFY_THROWS_EXCEPTION(InputError, block_matched_depth(texture, texture, {.window = 8}));
        QVERIFY_THROWS_EXCEPTION(InputError, compressed_depth(*view.depth, {.block = 7}));
        view.depth = std::make_shared<DepthMap>(DepthMap::from_stored({size, 1.F}, {.kind = DepthKind::Relative}));
        QVERIFY_THROWS_EXCEPTION(InputError, sensed_depth(view, 1));
    }
};

QTEST_APPLESS_MAIN(FaultsTest)
#include "faults_test.moc"
