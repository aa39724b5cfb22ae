#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/base/stage_cache.h"
#include "core/methods/correction/methods.h"
#include "core/methods/detection/methods.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/methods/opinions/photo_consistency.h"
#include "core/scenes/exact_depth.h"
#include "core/scenes/ray_tracer.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

const cv::Size picture_size(400, 300);

struct Room {
    Scene scene = scenes().front();
    View left = render(scene, scene.camera(picture_size), 0, {}),
         right = render(scene, scene.camera(picture_size, 0, 1), 0, {});
    cv::Mat1f truth = exact_depth_like(left, make_encoding(DepthKind::Disparity)).stored;

    /// The truth with a wide, smooth bulge of 4 px, which has no edge to give it away.
    cv::Mat1f bulging() const {
        cv::Mat1f values = truth.clone();
        values.forEach([](float& value, const int* at) {
            value += static_cast<float>(4 * std::exp(-(std::pow(at[1] - 120, 2) + std::pow(at[0] - 230, 2)) / 3200));
        });
        return values;
    }

    Frame frame_with(const DepthMap& depth) const {
        View first = left;
        first.depth = std::make_shared<DepthMap>(depth);
        return pair_of(first, right);
    }

    int errors(const cv::Mat1f& disparity) const { return cv::countNonZero(cv::abs(disparity - truth) > 1); }
};

MethodResult result_of(const Method& method, const Frame& frame, bool with_view = true) {
    StageCache cache;
    OptionValues options = method.defaults;
    options.set("use-second-view", with_view ? 1 : 0);
    return method.run({frame, frame.first().depth, bpr_option_table().values(), cache}, options, {});
}

}  // namespace

class SecondViewTest : public QObject {
    Q_OBJECT

private slots:
    void a_smooth_bulge_is_seen_and_mended_only_with_the_second_view() {
        const Room room;
        const Frame frame = room.frame_with(depth_of(room.bulging(), make_encoding(DepthKind::Disparity)));
        const cv::Mat1b plainly_wrong = room.bulging() - room.truth > 2;
        const MethodResult with = result_of(verified_detector(), frame),
                           without = result_of(verified_detector(), frame, false);
        QCOMPARE(with.evidence->keys(), "colour, second-view");
        QCOMPARE(without.evidence->keys(), "colour");
        QVERIFY(cv::mean(with.detection->confidence->values, plainly_wrong)[0] > 0.6);
        QVERIFY(cv::mean(without.detection->confidence->values, plainly_wrong)[0] < 0.2);
        QVERIFY(room.errors(result_of(auto_method(), frame).content.depth->values()) < room.errors(room.bulging()) / 2);
    }

    void a_true_map_is_kept() {
        const Room room;
        const Frame frame = room.frame_with(depth_of(room.truth, make_encoding(DepthKind::Disparity)));
        QVERIFY(room.errors(result_of(auto_method(), frame).content.depth->values()) < 0.004 * picture_size.area());
    }

    void relative_and_metric_depth_are_mended_in_their_own_units() {
        const Room room;
        const double at_one_metre = room.left.camera.fx * room.scene.rig.baseline;
        const MethodResult relative = result_of(
            auto_method(), room.frame_with(depth_of(room.bulging() * 7 - 20, make_encoding(DepthKind::Relative))));
        const MethodResult metric = result_of(
            auto_method(), room.frame_with(depth_of(at_one_metre / room.bulging(), make_encoding(DepthKind::Depth))));
        QVERIFY(relative.remarks.empty() && metric.remarks.empty());
        QVERIFY(room.errors((relative.content.depth->values() + 20) / 7) < room.errors(room.bulging()) / 2);
        QVERIFY(room.errors(at_one_metre / metric.content.depth->values()) < room.errors(room.bulging()) / 2);
    }

    void a_calibrated_pair_is_rectified_first() {
        const Room room;
        const double at_one_metre = room.left.camera.fx * room.scene.rig.baseline;
        Frame frame = room.frame_with(depth_of(at_one_metre / room.bulging(), make_encoding(DepthKind::Depth)));
        Camera turned = room.right.camera;
        turned.camera_from_world =
            composed(rigid_motion(rotation_by({0.02F, 0.03F, 0.02F}), {}), turned.camera_from_world);
        frame.views[1] = render(room.scene, turned, 0, {});
        frame.views[1].is_calibrated = true;
        const MethodResult result = result_of(auto_method(), frame);
        QVERIFY(result.evidence->second_view && result.remarks.empty());
        QVERIFY(room.errors(at_one_metre / result.content.depth->values()) < 0.6 * room.errors(room.bulging()));
    }

    void a_wrong_unit_is_named_and_does_not_condemn_the_map() {
        const Room room;
        const MethodResult result = result_of(
            verified_detector(), room.frame_with(depth_of(room.truth * 4, make_encoding(DepthKind::Disparity))));
        QVERIFY(result.remarks.at(0).find("unit") != std::string::npos);
        QVERIFY(result.detection->rate.all < 0.02);
    }

    void a_view_of_something_else_is_set_aside() {
        const Room room;
        Frame frame = room.frame_with(depth_of(room.truth, make_encoding(DepthKind::Disparity)));
        frame.views[1].texture = std::make_shared<Texture>(noise(picture_size, CV_8UC3, 0, 256));
        const MethodResult result = result_of(auto_method(), frame);
        QVERIFY(!result.evidence->second_view && result.remarks.at(0).starts_with("The second view is not used"));
    }

    void a_near_square_hides_a_band_as_wide_as_its_step() {
        for (const int position : {1, -1}) {
            const View first = layered_view(0);
            const cv::Mat1f disparity = first.depth->values();
            const PhotoConsistency found =
                photo_consistency({*first.texture, {{*layered_view(position).texture, 1.0 * position}}}, disparity);
            // 20 - 4 pixels behind the square, less the one that its edge just meets, and 4 that leave the picture.
            const int row = cv::boundingRect(disparity > 10).y + 10;
            QCOMPARE(cv::countNonZero(found.hidden.row(row)), 15 + 4);
            QVERIFY(cv::mean(found.decorrelation, found.hidden == 0)[0] < 0.02);
        }
    }
};

QTEST_APPLESS_MAIN(SecondViewTest)
#include "second_view_test.moc"
