#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/base/stage_cache.h"
#include "core/methods/correction/methods.h"
#include "core/methods/detection/methods.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/scenes/ray_tracer.h"
#include "tests/support/blocks.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

constexpr int middle = 4;

/// Runs a method on the frame `at` of nine.
MethodResult result_of(const Method& method, const std::function<FramePtr(int)>& frame_at, int at = middle) {
    std::vector<FramePtr> frames(2 * middle + 1);
    for (int i = 0; i <= 2 * middle; ++i) frames[i] = frame_at(i);
    const auto neighbour = [&](int offset) -> std::optional<FrameDepth> {
        if (at + offset < 0 || at + offset > 2 * middle) return std::nullopt;
        return FrameDepth{frames[at + offset], frames[at + offset]->first().depth};
    };
    StageCache cache;
    return method.run({*frames[at], frames[at]->first().depth, bpr_option_table().values(), cache, neighbour},
                      method.defaults, {});
}

cv::Mat1f with_noise(const cv::Mat1f& values, double sigma, int seed) {
    cv::Mat1f noisy(values.size());
    cv::RNG(1000ULL * seed + 7).fill(noisy, cv::RNG::NORMAL, 0, sigma);
    return noisy + values;
}

double rms(const cv::Mat1f& a, const cv::Mat1f& b) {
    return cv::norm(a, b) / std::sqrt(a.total());
}

}  // namespace

class FramesTest : public QObject {
    Q_OBJECT

private slots:
    void nine_still_frames_have_a_third_of_the_noise_even_in_a_noisy_picture() {
        const cv::Mat1f truth = blocks_disparity();
        const MethodResult result = result_of(auto_method(), [&](int i) {
            return frame_of(cv::Mat(blocks_texture() / 2 + noise(blocks_frame, CV_8UC3, 0, 24, i + 1)),
                            disparity_map(with_noise(truth, 0.15, i)));
        });
        QCOMPARE(result.evidence->frames, 8);
        const cv::Mat1f error = cv::min(cv::abs(result.content.depth->values() - truth), 1);
        QVERIFY(cv::norm(error) / std::sqrt(error.total()) < 1.25 * 0.15 / 3);
    }

    void moving_things_leave_no_trail() {
        const auto sight = [](int i) { return BlocksSight{.time = 2.0 * i}; };
        for (const int at : {0, middle, 2 * middle}) {
            const MethodResult result = result_of(
                auto_method(),
                [&](int i) {
                    return frame_of(blocks_texture(sight(i)),
                                    disparity_map(with_noise(blocks_disparity(sight(i)), 0.1, i)));
                },
                at);
            const cv::Mat1f truth = blocks_disparity(sight(at));
            const double swept = share_wrong(disparity_map(blocks_disparity(sight(at + 1))), truth);
            QVERIFY(result.evidence->frames >= middle && swept > 0.02);
            QVERIFY(share_wrong(*result.content.depth, truth) < swept / 50);
        }
    }

    void a_fault_of_one_frame_is_found_and_its_hole_filled_from_the_others() {
        const cv::Mat1f truth = blocks_disparity();
        const cv::Rect blob(200, 150, 30, 30), hole(40, 200, 120, 110);
        const auto frame_at = [&](int i) {
            cv::Mat1f values = with_noise(truth, 0.1, i);
            if (i == middle) {
                values(blob) += 5;
                values(hole) = NAN;
            }
            return frame_of(blocks_texture(), disparity_map(values));
        };
        QVERIFY(cv::mean(result_of(verified_detector(), frame_at).detection->confidence->values(blob))[0] > 0.7);
        const cv::Mat1f mended = result_of(auto_method(), frame_at).content.depth->values();
        QVERIFY(cv::countNonZero(cv::abs(mended(blob) - truth(blob)) < 1) > 0.9 * blob.area());
        QVERIFY(rms(mended(hole), truth(hole)) < 0.1);
    }

    void a_camera_that_walks_forward_is_followed_by_flow_and_by_poses() {
        Scene scene = scenes().front();
        for (Solid& solid : scene.solids) solid.swing = {};
        for (const bool has_poses : {false, true}) {
            cv::Mat1f truth;
            const auto frame_at = [&](int i) {
                Camera camera = scene.camera({320, 240});
                camera.camera_from_world(2, 3) -= 0.04 * i;
                View view = render(scene, camera, 0, {});
                if (i == 0) truth = view.depth->values();
                if (has_poses) view.pose = camera.camera_from_world;
                view.depth = std::make_shared<DepthMap>(
                    depth_of(with_noise(view.depth->values(), 0.02, i), make_encoding(DepthKind::Depth)));
                return std::make_shared<Frame>(Frame{{view}});
            };
            // The first frame's neighbours are all nearer to the wall, by 10 cm on average.
            const MethodResult result = result_of(auto_method(), frame_at, 0);
            const cv::Mat1f error = cv::max(cv::min(result.content.depth->values() - truth, 0.06), -0.06);
            QCOMPARE(result.evidence->poses, has_poses);
            QVERIFY(std::abs(cv::mean(error)[0]) < 0.003);
            QVERIFY(cv::norm(error) / std::sqrt(error.total()) < 0.7 * 0.02);
        }
    }

    void unrelated_pictures_are_no_video() {
        const MethodResult result = result_of(auto_method(), [](int i) {
            const Scene room = random_scene(i);
            return std::make_shared<Frame>(Frame{{render(room, room.camera({200, 150}), 0, {})}});
        });
        QCOMPARE(result.evidence->keys(), "colour");
        QCOMPARE(result.remarks.size(), size_t{1});
    }
};

QTEST_APPLESS_MAIN(FramesTest)
#include "frames_test.moc"
