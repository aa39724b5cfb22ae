#include <QCheckBox>
#include <QComboBox>
#include <QPushButton>
#include <QRadioButton>
#include <QTest>
#include <QToolButton>
#include <QTreeWidget>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/drawing/orbit.h"
#include "tests/support/window_driver.h"
#include "ui/cloud/cloud_view.h"
#include "ui/views/legend_bar.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/plot.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

namespace {

void open_with_truth(WindowDriver& driver) {
    const Scratch& scratch = driver.scratch;
    driver.document().open({.texture = scratch.image("c.png", square_texture()),
                            .depth = scratch.image("d.png", square_levels({4, 0})),
                            .truth = scratch.image("t.png", square_levels()),
                            .overrides = {.kind = DepthKind::Disparity}});
    driver.settle();
}

/// The centre of the pixels that are strongly of one channel, in the widget's coordinates.
cv::Point2d centre_of(QWidget& widget, int channel) {
    const cv::Moments moments = cv::moments(WindowDriver::pixels_strong_in(widget, channel), true);
    return {moments.m10 / moments.m00, moments.m01 / moments.m00};
}

}  // namespace

class CompareWindowTest : public QObject {
    Q_OBJECT

private slots:
    void a_result_is_a_layer_that_can_be_pinned_chained_removed_and_brought_back() {
        WindowDriver driver;
        open_with_truth(driver);
        driver.trigger("Correct the depth");
        driver.choose("method", "jbf");
        QVERIFY(driver.image(1).shown().content == driver.document().layer("result1")->content);
        QTest::mouseClick(&driver.find<QPushButton>("pin"), Qt::LeftButton);
        driver.choose("input", "result1");
        QCOMPARE(driver.document().recipe().step("result2")->input, "result1");

        driver.view().show_layer(1, "result1");
        driver.trigger("Remove");
        QVERIFY(!driver.document().layer("result1") && !driver.document().layer("result2"));
        QVERIFY(!driver.image(1).shown().content.empty());
        driver.trigger("Undo remove a result");
        QVERIFY(driver.document().layer("result2")->content.depth);
        QCOMPARE(driver.view().panes->at(1).layer, "result1");
        driver.trigger("Redo remove a result");
        QVERIFY(driver.document().recipe().steps.empty());
    }

    void the_table_gives_scores_before_and_after_and_within_a_rectangle() {
        WindowDriver driver;
        open_with_truth(driver);
        driver.trigger("Correct the depth");
        driver.choose("method", "jbf");
        driver.trigger("Scores");
        const QTreeWidget& table = driver.find<QTreeWidget>("scores");
        QCOMPARE(table.topLevelItem(0)->text(4), "1.25 %");  // 960 of 76800
        QVERIFY(table.topLevelItem(2)->text(4).contains("(-"));

        driver.trigger("Actual size");
        driver.drag_in(driver.image(), driver.on_screen({96, 100}), driver.on_screen({111, 119}), Qt::ControlModifier);
        QCOMPARE(*driver.view().rectangle, cv::Rect(96, 100, 16, 20));
        QCOMPARE(table.topLevelItem(0)->text(4), "25.00 %");
    }

    void a_drawn_line_gives_a_curve_for_each_layer() {
        WindowDriver driver;
        open_with_truth(driver);
        driver.trigger("Actual size");
        driver.drag_in(driver.image(), driver.on_screen({90, 120}), driver.on_screen({120, 120}), Qt::ShiftModifier);
        const std::vector<Curve>& curves = driver.find<Plot>("profile").data().curves;
        QCOMPARE(curves.size(), 2U);
        QCOMPARE(curves[0].points.at(12), cv::Point2d(12, 40));
        QCOMPARE(curves[1].points.at(12), cv::Point2d(12, 160));
        driver.trigger("Histogram");
        QCOMPARE(driver.find<Plot>("histogram").data().curves.at(0).points.front().y, 81.25);
    }

    void wipe_flip_and_difference_set_two_layers_against_each_other() {
        WindowDriver driver;
        open_with_truth(driver);
        driver.view().show_side_by_side(depth_layer, truth_layer);
        driver.view().overlays.set({.settings = {}});
        const auto is_near_at = [&](cv::Point2d place) {
            return qGray(driver.image().grab().toImage().pixel(driver.on_screen(place))) > 128;
        };
        driver.trigger("Wipe");
        QVERIFY(!is_near_at({101.5, 120}) &&
                !is_near_at({221.5, 120}));  // the left half is shifted, and the right is not
        driver.trigger("Flip");
        QTRY_VERIFY(is_near_at({101.5, 120}));
        QTRY_VERIFY(!is_near_at({101.5, 120}));
        driver.trigger("Difference");
        QCOMPARE(driver.image().shown().content.map->values(120, 101), 120.F);
        QCOMPARE(driver.window().panes().pane(0).legend().scale().value().range, (ValueRange{-120, 120}));
    }

    void the_legend_names_the_detector_that_is_drawn() {
        WindowDriver driver;
        open_with_truth(driver);
        const LegendBar& legend = driver.window().panes().pane(0).legend();
        QCOMPARE(legend.entries().back().label, "bad pixel (paper)");
        driver.find<QRadioButton>("verified").click();
        driver.settle();
        QCOMPARE(legend.entries().size(), 1U);
        QCOMPARE(legend.entries().back().label, "bad pixel (verified)");
        driver.find<QCheckBox>("verdict").click();
        driver.settle();
        QCOMPARE(legend.entries().at(1).label, "false alarm");
    }

    void a_3d_pane_draws_points_where_geometry_puts_them_and_keeps_its_camera() {
        WindowDriver driver;
        Texture texture(square_frame, cv::Vec3b(120, 120, 120));
        cv::Mat1w millimetres(square_frame, 3000);
        const cv::Rect patch(40, 30, 40, 40);
        texture(patch).setTo(cv::Scalar(0, 0, 255));
        millimetres(patch) = 2000;
        driver.document().open(
            {.texture = driver.scratch.image("c.png", texture), .depth = driver.scratch.image("d.png", millimetres)});
        driver.settle();
        driver.trigger("All panes in 3D");
        driver.click("cloud_guides");  // the X axis is red too
        CloudView& cloud = driver.window().panes().pane(0).cloud();
        const cv::Vec3d patch_centre(-100 * 2 / 262.5, -70 * 2 / 262.5, 2);
        const auto expected = [&] {
            return cloud.viewer().project(transform(cloud.viewer().camera_from_world, patch_centre));
        };

        driver.find<QToolButton>("front_view").click();
        driver.settle();
        const cv::Point2d from_front = centre_of(cloud, 2);
        QVERIFY(from_front.x < cloud.width() / 3.0 && from_front.y < cloud.height() / 2.0);
        QVERIFY(cv::norm(from_front - expected()) < 2);

        driver.drag_in(cloud, {200, 200}, {270, 240});
        QVERIFY(cv::norm(centre_of(cloud, 2) - from_front) > 10);
        QVERIFY(cv::norm(centre_of(cloud, 2) - expected()) < 3);
        QVERIFY(cv::norm(centre_of(driver.window().panes().pane(1).cloud(), 2) - expected()) < 3);

        QTest::mouseClick(&cloud, Qt::LeftButton, {}, QPointF(expected().x, expected().y).toPoint());
        QVERIFY(cv::norm(driver.view().picked_pixel->value() - cv::Point(60, 50)) < 4);

        const Orbit orbit = *driver.view().orbit;
        driver.choose("style", "surface");
        driver.trigger("Correct the depth");
        QVERIFY(*driver.view().orbit == orbit);
        QVERIFY(cv::norm(centre_of(cloud, 2) - expected()) < 3);
    }

    void exports_are_written_and_an_input_is_not_replaced_unasked() {
        WindowDriver driver;
        open_with_truth(driver);
        driver.view().active_pane.set(1);
        driver.save_through("This pane's layer…", driver.scratch / "out.png");
        QVERIFY(same_pixels(cv::imread(driver.scratch / "out.png", cv::IMREAD_UNCHANGED), square_levels({4, 0})));
        driver.save_through("Bad pixel mask…", driver.scratch / "mask.png");
        QVERIFY(same_pixels(cv::imread(driver.scratch / "mask.png", cv::IMREAD_UNCHANGED),
                            driver.document().layer(depth_layer)->assessment->bad()));
        driver.save_through("Point cloud or surface…", driver.scratch / "cloud.ply");
        QVERIFY(content_of(driver.scratch / "cloud.ply").find("element vertex 76800") != std::string::npos);

        const std::string truth = content_of(driver.scratch / "t.png");
        QVERIFY(driver.save_through("This pane's layer…", driver.scratch / "t.png").contains("one of the open inputs"));
        QCOMPARE(content_of(driver.scratch / "t.png"), truth);
    }
};

WINDOW_TEST_MAIN(CompareWindowTest)
#include "compare_window_test.moc"
