#include <QComboBox>
#include <QLabel>
#include <QTest>
#include <QTreeWidget>

#include "core/pipeline/project.h"
#include "tests/support/window_driver.h"
#include "ui/cloud/cloud_view.h"
#include "ui/views/legend_bar.h"
#include "ui/widgets/conversions.h"
#include "ui/window/project_keeper.h"
#include "ui/window/screenshot.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

cv::Vec3b colour_at(WindowDriver& driver, cv::Point2d place, int pane = 1) {
    return ui::cv_picture(driver.image(pane).grab().toImage())(driver.on_screen(place, pane).y(),
                                                               driver.on_screen(place, pane).x());
}

QString legend_in(WindowDriver& driver, int pane) {
    QStringList labels;
    for (const LegendEntry& entry : driver.window().panes().pane(pane).legend().entries())
        labels << ui::qt(entry.label);
    return labels.join('|');
}

/// Where the cloud's view shows a point of the camera's frame.
QPoint seen_at(const ui::CloudView& cloud, const cv::Vec3d& point) {
    const cv::Point place = cloud.viewer().project(transform(cloud.viewer().camera_from_world, point));
    return {place.x, place.y};
}

ui::CloudView& open_cloud(WindowDriver& driver) {
    driver.open_square_in_metres();
    driver.trigger("This pane in 3D");
    return driver.window().panes().pane(0).cloud();
}

QString figure_named(WindowDriver& driver, const QString& label) {
    return driver.find<QTreeWidget>("figures").findItems(label, Qt::MatchExactly).at(0)->text(1);
}

}  // namespace

class SeeingWindowTest : public QObject {
    Q_OBJECT

private slots:
    void holes_are_unlike_far_and_their_share_is_in_view() {
        WindowDriver driver;
        driver.open_square_in_metres();
        QVERIFY(cv::norm(colour_at(driver, {50, 10}), colour_at(driver, {50, 200})) > 100);
        QVERIFY(legend_in(driver, 1).startsWith("no value 10"));
        QVERIFY(driver.text_of("input_depth").contains("10.0 % missing"));
    }

    void each_look_is_drawn_and_a_project_keeps_it() {
        WindowDriver driver;
        driver.open_square_in_metres();
        const cv::Vec3b plain = colour_at(driver, {50, 200});
        driver.choose("look", "Blend");
        const cv::Vec3b blend = colour_at(driver, {50, 200}), texture = square_texture()(200, 50);
        QVERIFY(blend != plain && cv::norm(blend, texture) < cv::norm(plain, texture));
        driver.view().active_pane.set(1);
        driver.trigger("Shaded relief");
        QCOMPARE(driver.find<QComboBox>("look").currentText(), "Relief");
        // Both surfaces face the camera, whatever their distance.
        QCOMPARE(colour_at(driver, {160, 120}), colour_at(driver, {50, 200}));
        driver.choose("look", "Normals");
        QVERIFY(cv::norm(colour_at(driver, {50, 200}), cv::Vec3b(255, 128, 128)) < 3);

        driver.view().cloud_aids.set({false, true});
        driver.save_through("Save project as…", driver.scratch / "p.depthlens");
        const Layout layout = read_project(driver.scratch / "p.depthlens").layout;
        QVERIFY(layout.panes[1].look == DepthLook::Normals && layout.orbit.fit && !layout.cloud_aids.shading &&
                layout.cloud_aids.guides);
    }

    void a_pane_says_why_it_is_blank_and_what_a_difference_is() {
        WindowDriver driver;
        driver.drop({sliding_square(driver.scratch)});
        driver.settle();
        driver.trigger("SO, TO, TI and 3VQM in four panes");
        QVERIFY(driver.image(1).placeholder().contains("the frame before"));
        QVERIFY(driver.text_of("remarks").contains("frame"));
        driver.trigger("Correct the depth");
        driver.trigger("Difference");
        QVERIFY(driver.image().caption().endsWith(" minus Depth"));
    }

    void two_clicks_in_3d_give_their_distance() {
        WindowDriver driver;
        ui::CloudView& cloud = open_cloud(driver);
        driver.click("front_view");
        const cv::Vec3d near(0.1, 0, 1), far(-0.5, 0.4, 2);
        QTest::mouseClick(&cloud, Qt::LeftButton, {}, seen_at(cloud, near));
        QVERIFY(!cloud.measured_distance());
        QTest::mouseClick(&cloud, Qt::LeftButton, {}, seen_at(cloud, far));
        QVERIFY(std::abs(cloud.measured_distance().value() - cv::norm(near - far)) < 0.02);
        QTest::mouseClick(&cloud, Qt::LeftButton, {}, seen_at(cloud, near));
        QVERIFY(!cloud.measured_distance());
    }

    void a_click_among_two_maps_takes_the_one_that_it_hits() {
        WindowDriver driver;
        cv::Mat1w before(square_frame, 2000), after = before.clone();
        before(square) = 1000;
        after(square) = 1500;
        driver.document().open(
            {.texture = driver.scratch.image("colour.png", square_texture()),
             .depth = driver.scratch.image("before_mm.png", before),
             .truth = driver.scratch.image("after_mm.png", after),
             .camera = driver.scratch.file(
                 "camera.json", R"({"width": 320, "height": 240, "fx": 400, "fy": 400, "cx": 159.5, "cy": 119.5})")});
        driver.settle();
        driver.view().show_layer(0, depth_layer);
        driver.view().show_layer(1, truth_layer);
        driver.trigger("Both in one cloud");
        driver.click("front_view");
        ui::CloudView& cloud = driver.window().panes().pane(0).cloud();
        const cv::Vec3d near(0.1, 0, 1), far(-0.5, 0.4, 2);
        QTest::mouseClick(&cloud, Qt::LeftButton, {}, seen_at(cloud, near));
        QTest::mouseClick(&cloud, Qt::LeftButton, {}, seen_at(cloud, far));
        QVERIFY(std::abs(cloud.measured_distance().value() - cv::norm(near - far)) < 0.02);
    }

    void the_cursor_is_linked_both_ways() {
        WindowDriver driver;
        ui::CloudView& cloud = open_cloud(driver);
        const QPoint place = seen_at(cloud, {0.1, 0, 1});
        driver.move_mouse(cloud, place);
        QVERIFY(cv::norm(driver.view().cursor->value() - cv::Point(200, 120)) < 10);
        const auto round_place = [&] { return cloud.grab(QRect(place - QPoint(12, 12), QSize(24, 24))).toImage(); };
        driver.move_mouse(driver.image(1), driver.on_screen({20, 220}, 1));
        const QImage unmarked = round_place();
        driver.move_mouse(driver.image(1), driver.on_screen({200, 120}, 1));
        QVERIFY(round_place() != unmarked);
    }

    void the_aids_switch_and_a_drag_starts_from_the_framed_view() {
        WindowDriver driver;
        ui::CloudView& cloud = open_cloud(driver);
        for (const char* aid : {"cloud_shading", "cloud_guides"}) {
            const QImage before = cloud.grab().toImage();
            driver.click(aid);
            QVERIFY2(cloud.grab().toImage() != before, aid);
        }
        const QPoint framed = seen_at(cloud, {0, 0, 1.5});
        driver.drag_in(cloud, {100, 100}, {105, 100});
        QVERIFY(!driver.view().orbit->fit && (seen_at(cloud, {0, 0, 1.5}) - framed).manhattanLength() < 10);
    }

    void overlays_and_changes_are_drawn_in_3d() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("This pane in 3D");
        ui::CloudView& cloud = driver.window().panes().pane(0).cloud();
        const auto green = [&] { return cv::countNonZero(driver.pixels_strong_in(cloud, 1)); };
        const int with_overlays = green();
        driver.trigger("Overlays in this pane");
        QVERIFY(with_overlays > green() + 100);

        driver.trigger("Correct the depth");
        driver.trigger("Both in one cloud");
        QVERIFY(cloud.isVisible() && legend_in(driver, 0).startsWith("Depth|"));
        driver.click("cloud_shading");
        const cv::Mat3b picture = ui::cv_picture(cloud.grab().toImage());
        for (const LegendEntry& entry : driver.window().panes().pane(0).legend().entries())
            QVERIFY(std::ranges::count(picture, entry.colour) > 100);
    }

    void the_verdict_button_marks_a_finding_in_3d_and_mend_mends_it() {
        WindowDriver driver;
        ui::CloudView& cloud = open_cloud(driver);
        ui::wait_until_settled(ui::JobSlot::Priority::Background);
        const QImage unmarked = cloud.grab().toImage();
        driver.click("verdict_tool");
        QVERIFY(legend_in(driver, 0).startsWith("finding: holes") && cloud.grab().toImage() != unmarked);
        driver.click("mend_tool");
        QVERIFY(!*driver.view().finding && !driver.document().recipe().steps.empty());
    }

    void the_flat_target_test_follows_the_rectangle() {
        WindowDriver driver;
        driver.open_square_in_metres();
        driver.trigger("Flat-target test");
        QCOMPARE(figure_named(driver, "Distance, m").toDouble(), 1);
        driver.drag_in(driver.image(), driver.on_screen({10, 12}), driver.on_screen({80, 59}));
        QCOMPARE(figure_named(driver, "Distance, m").toDouble(), 2);
        const cv::Rect drawn = *driver.view().rectangle;
        QVERIFY(std::abs(figure_named(driver, "Fill rate, %").toDouble() - 100.0 * (drawn.br().y - 24) / drawn.height) <
                0.01);
        QVERIFY(!*driver.view().drawer && *driver.view().drag_tool == ui::DragTool::Pan);
    }
};

WINDOW_TEST_MAIN(SeeingWindowTest)
#include "seeing_window_test.moc"
