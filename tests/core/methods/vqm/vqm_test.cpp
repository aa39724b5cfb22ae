#include "core/methods/vqm/vqm.h"

#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/base/stage_cache.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/run_method.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

cv::Mat1f row_of(const std::vector<float>& values) {
    return cv::Mat(cv::Mat(values).t());
}

bool near(double value, double expected) {
    return std::abs(value - expected) < 2e-4;
}

SynthesizedView view_with(const cv::Mat1f& disparity) {
    return {.disparity = disparity, .guessed = cv::Mat1b::zeros(disparity.size())};
}

MethodResultPtr judged(const std::vector<FramePtr>& frames, int index, const char* key = "mode",
                       const char* value = "auto") {
    StageCache cache;
    OptionValues options = method_named("vqm").defaults;
    options.parse(key, value);
    const auto neighbour = [&](int offset) -> std::optional<FrameDepth> {
        const int at = index + offset;
        if (at < 0 || at >= std::ssize(frames)) return std::nullopt;
        return FrameDepth{frames[at], frames[at]->first().depth};
    };
    return run_method(method_named("vqm"),
                      {*frames[index], frames[index]->first().depth, {}, cache, neighbour, frames[0]->first().depth},
                      options);
}

double figure(const MethodResultPtr& result, const std::string& key) {
    return std::find_if(result->figures.begin(), result->figures.end(), [&](const Figure& f) { return f.key == key; })
        ->value;
}

/// A window on a rough surface with a blurred random print, panned by `shift` pixels.
FramePtr panned(int shift, uint64_t depth_seed = 1) {
    const cv::Size whole(200, 140);
    const cv::Rect window(shift, 0, 160, 140);
    cv::Mat print = noise(whole, CV_8UC3, 0, 255);
    cv::GaussianBlur(print, print, {}, 1.5);
    cv::normalize(print, print, 0, 255, cv::NORM_MINMAX);
    return frame_of(print(window).clone(), depth_of(noise(whole, CV_32F, 2, 2.5, depth_seed)(window).clone(),
                                                    make_encoding(DepthKind::Disparity)));
}

}  // namespace

class VqmTest : public QObject {
    Q_OBJECT

private slots:
    void the_three_measures_and_their_pooling_match_a_worked_case() {
        // The deviation of (0, a, 0) is a sqrt(2) / 3, and that of (0, a) is a / 2.
        const VqmFrame before{.depth = row_of({0.5, 0.5, 0.5}), .difference = row_of({0, 0.24, 0})};
        const VqmFrame now{.depth = row_of({0.6, 0.63, 0.6}), .difference = row_of({0, 0.3, 0})};
        const VqmMaps maps = vqm_maps(now, &before, 3);
        QVERIFY(near(maps.so(1), 0.141421) && near(maps.to(1), 0.028284) && near(maps.ti(1), 0.014142));
        QVERIFY(near(maps.so(0), 0.15) && near(maps.to(0), 0.03) && near(maps.ti(0), 0.015));
        QVERIFY(near(maps.pooled(0), 5 * std::pow(0.85, 8) * std::pow(0.985, 8) * std::pow(0.97, 6)));
        QVERIFY(near(vqm_maps(now, nullptr, 3).pooled(0), 5 * std::pow(0.85, 8)));
        QCOMPARE(vqm_maps(now, &now, 3).pooled(0), 5.F);  // a steady outlier is outside the intersection
    }

    void missing_pixels_are_left_out() {
        const cv::Mat1f deviation = local_deviation(row_of({0.1, 0.3, NAN}), 3);
        QVERIFY(near(deviation(1), 0.1) && std::isnan(deviation(2)));
        QVERIFY(near(mean_of_known(deviation), 0.1));
    }

    void ideal_depth_follows_the_luma_error_within_the_range() {
        SynthesizedView view = view_with(row_of({15, 15, 19, 15}));
        view.guessed(3) = 255;
        const VqmFrame frame = ideal_depth(row_of({151, 49, 202, 0}), cv::Mat1b(1, 4, 100), view, {10, 20}, 1);
        QVERIFY(near(frame.ideal(0), 0.7) && near(frame.ideal(1), 0.3) && near(frame.ideal(2), 1));
        QVERIFY(near(frame.difference(1), 0.2) && near(frame.difference(2), 0.1));
        QVERIFY(std::isnan(frame.depth(3)) && std::isnan(frame.difference(3)));
    }

    void blocks_move_by_their_mean_disparity() {
        const cv::Mat1b ramp = (cv::Mat1b(1, 4) << 0, 10, 20, 30);
        const cv::Mat1f moved = blockwise_view(ramp, view_with(row_of({0, 3, 1, 1})), {1}, 2);
        QVERIFY(near(moved(0), 15) && near(moved(1), 25) && near(moved(2), 30) && std::isnan(moved(3)));
    }

    void only_frames_with_an_earlier_one_score_in_a_sequence() {
        const std::vector<FramePtr> steady{panned(0), panned(0)};
        QVERIFY(std::isnan(figure(judged(steady, 0), "score")));
        QCOMPARE(judged(steady, 0)->stages.size(), judged(steady, 1)->stages.size());
        QCOMPARE(figure(judged(steady, 1), "score"), 5.0);
        QVERIFY(figure(judged({panned(0), panned(0, 2)}, 1), "score") < 4);
        QVERIFY(judged({panned(0)}, 0)->figures[0].label.ends_with("spatial"));
    }

    void following_motion_forgives_a_pan() {
        const std::vector<FramePtr> pan{panned(0), panned(3)};
        QVERIFY(figure(judged(pan, 1, "follow-motion", "yes"), "ti") < 0.1 * figure(judged(pan, 1), "ti"));
        const FramePtr dot =
            frame_of(Texture(1, 1, cv::Vec3b()), depth_of(cv::Mat1f(1, 1, 0.01F), make_encoding(DepthKind::Disparity)));
        QCOMPARE(judged({dot, dot}, 1, "follow-motion", "yes")->content.size(), cv::Size(1, 1));
    }

    void a_view_of_the_users_is_judged_against_the_reference() {
        auto frame = std::make_shared<Frame>(*panned(0));
        QVERIFY(refusal_of([&] { judged({frame}, 0, "mode", "fr"); }).contains("--other-texture"));
        frame->views.push_back({.texture = panned(9)->first().texture, .position = 1});
        QVERIFY(figure(judged({frame}, 0), "score") < 4.5);
        frame->first().maps.push_back({.role = MapRole::Rendering, .picture = frame->view(1).texture});
        QCOMPARE(figure(judged({frame}, 0), "score"), 5.0);
    }
};

QTEST_APPLESS_MAIN(VqmTest)
#include "vqm_test.moc"
