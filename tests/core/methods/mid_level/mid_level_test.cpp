#include "core/methods/mid_level/mid_level.h"

#include <QTest>

#include "core/base/stage_cache.h"
#include "core/io/writers/depth_file.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/run_method.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

const cv::Size size(160, 60);
const cv::Rect inner(20, 0, 120, 60);
const DepthEncoding whole_pixels = make_encoding(DepthKind::Disparity, 1, 8);

/// The disparity a + b x + c y.
struct Plane {
    double a = 6.2, b = 0.04, c = 0.02;

    cv::Mat1f disparity() const {
        cv::Mat1f values(size);
        values.forEach([&](float& value, const int* at) { value = static_cast<float>(a + b * at[1] + c * at[0]); });
        return values;
    }

    /// Waves painted on it, as a camera `position` baselines to the right sees them.
    TexturePtr view(double position, double brightness = 0) const {
        Texture picture(size);
        picture.forEach([&](cv::Vec3b& colour, const int* at) {
            const double y = at[0], x = (at[1] + position * (a + c * y)) / (1 - position * b);
            for (int i = 0; i < 3; ++i)
                colour[i] = cv::saturate_cast<uchar>(120 + brightness + 50 * std::sin(0.7 * x + 0.4 * y + 2 * i) +
                                                     40 * std::sin(0.23 * x - 0.5 * y + i));
        });
        return std::make_shared<Texture>(picture);
    }

    cv::Mat1f terraces() const { return cv::Mat1b(disparity()); }

    Frame frame() const {
        return pair_of({view(0), std::make_shared<DepthMap>(depth_of(terraces(), whole_pixels))}, {view(1)});
    }

    double rms_error(const cv::Mat1f& found) const {
        return cv::norm(found(inner), disparity()(inner)) / std::sqrt(inner.area());
    }
};

MethodResultPtr run(const char* id, const Frame& frame,
                    const std::vector<std::pair<std::string_view, double>>& settings = {}) {
    const Method& method = method_named(id);
    OptionValues options = method.defaults;
    for (const auto& [key, value] : settings) options.set(key, value);
    StageCache cache;
    return run_method(method, {frame, frame.first().depth, bpr_option_table().values(), cache}, options);
}

/// Rounding to multiples of `step` leaves step / sqrt(12); this allows a fifth more.
double limit_for(double step) {
    return 1.2 * step / std::sqrt(12.0);
}

}  // namespace

class MidLevelTest : public QObject {
    Q_OBJECT

private slots:
    void terraces_leave_a_slanted_plane() {
        const Plane plane;
        QVERIFY(plane.rms_error(plane.terraces()) > 0.28);
        for (const int parts : {2, 4}) {
            const cv::Mat1f found = run("mlh", plane.frame(), {{"precision", parts}})->content.depth->values();
            QVERIFY(plane.rms_error(found) < limit_for(1.0 / parts));
            QVERIFY(cv::norm(found(inner), found(inner + cv::Point(1, 0)), cv::NORM_INF) <= 1.0 / parts);
        }
    }

    void smoothing_brings_a_plane_closer_than_quarter_pixels_can() {
        const Plane plane;
        QVERIFY(plane.rms_error(run("mlh-smooth", plane.frame())->content.depth->values()) < 0.25 / std::sqrt(12.0));
    }

    void side_views_may_be_anywhere_and_brighter() {
        const Plane plane;
        Frame frame = plane.frame();
        frame.views[1].texture = plane.view(-2, 15);
        frame.views[1].position = -2;
        const cv::Mat1f found = run("mlh", frame)->content.depth->values();
        const cv::Rect seen(20, 0, 100, 60);
        QVERIFY(cv::norm(found(seen), plane.disparity()(seen)) / std::sqrt(seen.area()) < limit_for(0.25));
    }

    void a_third_view_covers_what_the_second_cannot_see() {
        const Plane plane{.a = 12.2, .b = 0.1};
        Frame frame = plane.frame();
        const auto border_error = [&] {
            const cv::Rect border(0, 0, 9, 60);
            return cv::norm(run("mlh", frame)->content.depth->values()(border), plane.disparity()(border));
        };
        const double with_one = border_error();
        frame.views.push_back({.texture = plane.view(-1), .position = -1});
        QVERIFY(border_error() < with_one / 2);
    }

    void right_levels_stay() {
        const Plane plane{.a = 7, .b = 0, .c = 0};
        Frame frame = plane.frame();
        cv::Mat1f stored = plane.terraces();
        stored.rowRange(0, 10) = 8;
        stored(30, 80) = 0;
        frame.first().depth = std::make_shared<DepthMap>(depth_of(stored, whole_pixels));
        const MethodResultPtr result = run("mlh", frame);
        QCOMPARE(cv::countNonZero(result->stages[0].content.map->values), 2 * size.width);
        QCOMPARE(cv::countNonZero(result->stages[1].content.map->values.rowRange(10, 60)), 0);
        QVERIFY(!result->content.depth->valid(30, 80));
    }

    void integer_files_keep_the_quarters() {
        const DepthPtr found = run("mlh", Plane().frame())->content.depth;
        QCOMPARE(found->encoding.scale, 256.0);
        QVERIFY(Plane().rms_error(cv::Mat1f(integer_samples(*found)) / 256) < limit_for(0.25));
    }

    void metres_are_refined_through_the_camera() {
        const Plane plane;
        Frame frame = plane.frame();
        frame.first().camera = {.fx = 200, .fy = 200, .baseline = 0.1};
        frame.first().depth =
            std::make_shared<DepthMap>(depth_of(20 / plane.terraces(), make_encoding(DepthKind::Depth)));
        QVERIFY(plane.rms_error(20 / run("mlh", frame)->content.depth->values()) < limit_for(0.25));

        frame.first().camera.baseline.reset();
        frame.views[1].camera = frame.first().camera;
        frame.views[1].camera.camera_from_world(0, 3) = -0.1;
        frame.views[1].is_calibrated = true;
        QVERIFY(plane.rms_error(20 / run("mlh", frame)->content.depth->values()) < limit_for(0.25));
    }

    void levels_without_a_camera_are_fitted_to_the_views() {
        const Plane plane;
        Frame frame = plane.frame();
        for (const DepthKind kind : {DepthKind::Level, DepthKind::Relative}) {
            frame.first().depth =
                std::make_shared<DepthMap>(depth_of(20 * (plane.terraces() - 4), make_encoding(kind, 1, 8)));
            QVERIFY(plane.rms_error(run("mlh", frame)->content.depth->values() / 20 + 4) < 0.12);
        }
    }

    void tiny_maps_and_extreme_options_give_numbers() {
        for (const cv::Size tiny : {cv::Size(1, 1), cv::Size(1, 9), cv::Size(13, 1), cv::Size(7, 5)}) {
            const auto picture = std::make_shared<Texture>(noise(tiny, CV_8UC3, 0, 256));
            for (const DepthKind kind :
                 {DepthKind::Depth, DepthKind::Disparity, DepthKind::Level, DepthKind::Relative}) {
                const auto depth =
                    std::make_shared<DepthMap>(depth_of(noise(tiny, CV_8U, 1, 4), make_encoding(kind, 1, 8)));
                const Frame frame = pair_of({picture, depth}, {picture});
                for (const OptionInfo& info : method_named("mlh").defaults.infos()) {
                    if (!info.is_scalar()) continue;
                    for (const double value : {info.min, info.max})
                        QVERIFY(cv::checkRange(run("mlh", frame, {{info.key, value}})->content.depth->values()));
                }
            }
        }
        Frame alone = Plane().frame();
        alone.views.resize(1);
        QVERIFY(refusal_of([&] { run("mlh", alone); }).contains("--other-texture"));
    }

    void the_middle_view_prefers_the_refined_depth() {
        const Plane plane;
        Frame frame = plane.frame();
        frame.views.resize(2);
        frame.views.push_back({.texture = plane.view(0.5), .position = 0.5});
        const auto psnr = [&] { return run("judge", frame)->figures.back().value; };
        const double rough = psnr();
        frame.first().depth = run("mlh", frame)->content.depth;
        const double refined = psnr();
        QVERIFY(refined > rough);

        // The right camera sees the plane with this disparity, and the strip that the left one lacks.
        const double stretch = 1 / (1 - plane.b);
        const Plane from_right{plane.a * stretch, plane.b * stretch, plane.c * stretch};
        frame.views[1].depth =
            std::make_shared<DepthMap>(depth_of(from_right.disparity(), make_encoding(DepthKind::Disparity)));
        QVERIFY(psnr() > std::max(refined + 5, 35.0));
    }
};

QTEST_APPLESS_MAIN(MidLevelTest)
#include "mid_level_test.moc"
