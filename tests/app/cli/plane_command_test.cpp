#include <QTest>

#include <fmt/format.h>
#include <opencv2/imgcodecs.hpp>

#include <cmath>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

constexpr double focal = 400;

/// A wall that crosses the axis at 2 m and is turned by `degrees`, with noise of `sigma` metres along Z.
cv::Mat1f wall(double degrees, double sigma, int seed = 1) {
    cv::Mat1f z(240, 320);
    cv::RNG(seed).fill(z, cv::RNG::NORMAL, 0, sigma);
    z.forEach([&](float& value, const int* at) {
        value += static_cast<float>(2 / (1 - std::tan(degrees * CV_PI / 180) * (at[1] - 159.5) / focal));
    });
    return z;
}

Outcome test_plane(const Scratch& scratch, const std::filesystem::path& depth, std::vector<std::string> flags = {}) {
    const auto camera =
        scratch.file("camera.json", R"({"width": 320, "height": 240, "fx": 400, "fy": 400, "cx": 159.5, "cy": 119.5})");
    flags.insert(flags.begin(),
                 {"plane", "--depth", depth, "--depth-kind", "depth", "--depth-scale", "1", "--camera", camera});
    return cli(flags);
}

bool is_near(double value, double expected, double share) {
    return std::abs(value / expected - 1) < share;
}

}  // namespace

class PlaneCommandTest : public QObject {
    Q_OBJECT

private slots:
    void a_turned_wall_gives_its_distance_tilt_fill_and_noise() {
        const Scratch scratch;
        cv::Mat1f z = wall(30, 0.004);
        z(cv::Rect(120, 100, 32, 24)) = 0;  // of the middle 128 x 96
        const Outcome outcome = test_plane(scratch, scratch.image("wall.pfm", z), {"--baseline", "50"});
        QCOMPARE(outcome.number("fill_percent"), 100 * (1 - 1 / 16.0));
        QVERIFY(is_near(outcome.number("distance_m"), 2, 0.001));
        QVERIFY(is_near(outcome.number("tilt_deg"), 30, 0.005));
        // Noise along a ray near the axis is shortened by the cosine, square to the wall.
        QVERIFY(is_near(outcome.number("rms_mm"), 4 * std::cos(CV_PI / 6), 0.03));
        QVERIFY(is_near(outcome.number("rms_percent"), outcome.number("rms_mm") / 20, 0.002));
        // d = f b / Z, so an error dZ is f b dZ / Z^2.
        QVERIFY(is_near(outcome.number("rms_subpixel"), focal * 0.05 * 0.004 / 4, 0.03));
        QVERIFY(outcome.json["temporal_noise_mm"].isNull());
    }

    void the_residual_map_shows_a_dent_that_does_not_move_the_plane() {
        const Scratch scratch;
        cv::Mat1f z = wall(0, 0);
        z(cv::Rect(30, 40, 10, 10)) += 0.05;
        const Outcome outcome = test_plane(
            scratch, scratch.image("wall.pfm", z),
            {"--left", "20", "--top", "20", "--width", "100", "--height", "100", "-o", scratch / "residual.pfm"});
        QCOMPARE(outcome.number("outlier_percent"), 1.0);
        QVERIFY(outcome.number("rms_mm") < 0.01 && outcome.json["rms_subpixel"].isNull());
        const cv::Mat1f residual = cv::imread(scratch / "residual.pfm", cv::IMREAD_UNCHANGED);
        QVERIFY(is_near(residual(45, 35), 50, 0.001) && std::abs(residual(100, 100)) < 0.01);
        QVERIFY(!std::isfinite(residual(200, 200)));
    }

    void noise_over_time_leaves_out_what_is_the_same_in_every_frame() {
        const Scratch scratch;
        for (int frame = 0; frame < 6; ++frame)
            scratch.image(fmt::format("depth/{}.pfm", frame),
                          cv::Mat1f(wall(0, 0.004) + wall(0, 0.003, 10 + frame) - 2));
        const Outcome outcome = test_plane(scratch, scratch / "depth");
        QVERIFY(is_near(outcome.number("temporal_noise_mm"), 3, 0.03));
        QVERIFY(is_near(outcome.number("rms_mm"), 5, 0.03));
    }

    void a_corner_is_called_one_and_a_rectangle_off_the_picture_is_refused() {
        const Scratch scratch;
        const auto corner = scratch.image("corner.pfm", cv::Mat1f(cv::min(wall(40, 0.002), wall(-40, 0.002))));
        QVERIFY(test_plane(scratch, corner).output.contains("one flat surface"));
        QVERIFY(!test_plane(scratch, corner, {"--left", "10", "--width", "100"}).output.contains("one flat surface"));
        QVERIFY(test_plane(scratch, corner, {"--left", "400", "--width", "10"}).refused({"outside", "320x240"}));
    }
};

QTEST_GUILESS_MAIN(PlaneCommandTest)
#include "plane_command_test.moc"
