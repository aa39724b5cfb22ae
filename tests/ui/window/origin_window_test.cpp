#include <QCheckBox>
#include <QTest>
#include <QTreeWidget>

#include "tests/support/window_driver.h"
#include "ui/cloud/cloud_view.h"
#include "ui/panels/method_panel.h"
#include "ui/views/legend_bar.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

namespace {

const cv::Rect hole(20, 20, 48, 32);  // 2 % of the picture

void fill_a_hole(WindowDriver& driver) {
    cv::Mat1b stored = square_levels();
    stored(hole) = 0;
    driver.document().open({.texture = driver.scratch.image("c.png", square_texture()),
                            .depth = driver.scratch.image("d.png", stored),
                            .overrides = {.kind = DepthKind::Disparity, .scale = 8}});
    driver.settle();
    driver.window().method_panel(MethodGroup::Refine);
    driver.choose("method", "fill");
}

QStringList legend_under(WindowDriver& driver, int pane) {
    QStringList labels;
    for (const LegendEntry& entry : driver.window().panes().pane(pane).findChild<LegendBar*>()->entries())
        labels << QString::fromStdString(entry.label);
    return labels;
}

QColor colour_on_screen(WindowDriver& driver, cv::Point pixel) {
    return driver.image(1).grab().toImage().pixelColor(driver.on_screen(pixel, 1));
}

}  // namespace

class OriginWindowTest : public QObject {
    Q_OBJECT

private slots:
    void the_layer_has_a_legend_and_a_word_under_the_cursor() {
        WindowDriver driver;
        fill_a_hole(driver);
        const QTreeWidget& shares = driver.find<QTreeWidget>("origins");
        QVERIFY(shares.isVisible());
        QCOMPARE(shares.topLevelItem(3)->text(0) + shares.topLevelItem(3)->text(1), "Filled2.0 %");

        driver.view().show_layer(1, "result1/origin");
        driver.settle();
        QCOMPARE(legend_under(driver, 1),
                 QStringList({"kept 98.0 %", "adjusted 0.0 %", "replaced 0.0 %", "filled 2.0 %", "missing 0.0 %"}));
        QCOMPARE(colour_on_screen(driver, {40, 36}), QColor(40, 110, 255));
        driver.view().cursor.set(cv::Point(40, 36));
        QVERIFY(driver.text_of("probe").endsWith("Origin filled"));
    }

    void the_overlay_tints_what_was_filled_in_2d_and_in_3d() {
        WindowDriver driver;
        fill_a_hole(driver);
        const QColor in_hole = colour_on_screen(driver, {40, 36}), beside = colour_on_screen(driver, {40, 200});
        driver.find<QCheckBox>("mark_invented").click();
        driver.settle();
        QVERIFY(driver.find<QCheckBox>("origin").isChecked() && legend_under(driver, 1).contains("filled 2.0 %"));
        QVERIFY(!legend_under(driver, 0).contains("filled 2.0 %"));
        QVERIFY(colour_on_screen(driver, {40, 36}).blue() > in_hole.blue() + 100);
        QCOMPARE(colour_on_screen(driver, {40, 200}), beside);

        driver.view().panes.edit([](auto& panes) { panes[1].three_d = true; });
        driver.settle();
        // The Z axis and the depth edges are blue too.
        driver.click("cloud_guides");
        driver.view().overlays.edit(
            [](OverlayStyle& style) { style[Overlay::Pairs].shown = style[Overlay::BadPixels].shown = false; });
        driver.settle();
        const auto bluish_points = [&] {
            const QImage image = driver.window().panes().pane(1).findChild<CloudView*>()->grab().toImage();
            int count = 0;
            for (int y = 0; y < image.height(); ++y) {
                for (int x = 0; x < image.width(); ++x)
                    count += qBlue(image.pixel(x, y)) > qRed(image.pixel(x, y)) + 60;
            }
            return count;
        };
        QTRY_VERIFY(bluish_points() > 200);
        QCOMPARE(legend_under(driver, 1), QStringList({"replaced 0.0 %", "filled 2.0 %"}));
        driver.find<QCheckBox>("mark_invented").click();
        driver.settle();
        QTRY_VERIFY(bluish_points() < 20);
    }
};

WINDOW_TEST_MAIN(OriginWindowTest)
#include "origin_window_test.moc"
