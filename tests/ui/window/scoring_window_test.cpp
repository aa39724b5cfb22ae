#include <fmt/format.h>
#include <QDoubleSpinBox>
#include <QListWidget>
#include <QPushButton>
#include <QTest>
#include <QTreeWidget>
#include <opencv2/imgproc.hpp>

#include "core/data/method.h"
#include "tests/support/window_driver.h"
#include "ui/dialogs/validation_dialog.h"
#include "ui/panels/method_panel.h"
#include "ui/views/timeline_strip.h"
#include "ui/widgets/plot.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

namespace {

/// The column at which the square begins in a picture.
int left_side_of(const Texture& picture) {
    int x = 0;
    while (x < picture.cols && picture(120, x)[0] < 130) ++x;
    return x;
}

}  // namespace

class ScoringWindowTest : public QObject {
    Q_OBJECT

private slots:
    void the_slider_moves_the_virtual_camera_for_both_maps() {
        WindowDriver driver;
        driver.document().open({.texture = driver.scratch.image("c.png", square_texture()),
                                .depth = driver.scratch.image("d.png", square_levels()),
                                .overrides = {.kind = DepthKind::Disparity, .scale = 8}});
        driver.settle();
        driver.trigger("Correct the depth");
        driver.trigger("Synthesize a view");
        for (const double position : {1.0, -0.5}) {
            driver.find<QDoubleSpinBox>("position").setValue(position);
            driver.settle();
            // The square's disparity is 20 pixels.
            for (const int pane : {0, 1})
                QVERIFY(std::abs(left_side_of(*driver.image(pane).shown().content.picture) - (100 - 20 * position)) <=
                        1);
        }
        QCOMPARE(driver.document().recipe().step(driver.view().panes->at(1).layer)->input, "result1");
    }

    void one_action_lays_out_the_four_maps_and_the_timeline_plots_them() {
        WindowDriver driver;
        driver.drop({sliding_square(driver.scratch)});
        driver.settle();
        driver.trigger("Last frame");
        driver.trigger("SO, TO, TI and 3VQM in four panes");
        QCOMPARE(driver.view().panes->at(2).layer, "result1/ti");
        for (int pane = 0; pane < 4; ++pane)
            QVERIFY(driver.image(pane).shown().content.map && driver.image(pane).shown().under != nullptr);
        QVERIFY(cv::countNonZero(driver.image(2).shown().content.map->values > 0) >
                0);  // the depth moves under a still picture
        auto& strip = driver.find<TimelineStrip>("timeline");
        QTRY_COMPARE_WITH_TIMEOUT(strip.curves().size(), 4U, 60000);
    }

    void dss_shows_its_charts_and_says_what_its_model_learned() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.window().method_panel(MethodGroup::Score);
        driver.choose("method", "dss");
        QCOMPARE(driver.find<QWidget>("charts").findChildren<Plot*>().size(), 2);
        QVERIFY(driver.text_of("remarks").contains("stand-in"));
    }

    void two_views_alone_give_a_depth_map_that_is_inspected_like_any_other() {
        WindowDriver driver;
        cv::Mat wide = noise({136, 96}, CV_8UC3, 0, 255);
        cv::GaussianBlur(wide, wide, {3, 3}, 0.8);
        driver.drop({driver.scratch.image("left.png", wide.colRange(0, 128)),
                     driver.scratch.image("right.png", wide.colRange(8, 136))});
        driver.settle();
        driver.trigger("Estimate depth from stereo");
        QVERIFY(std::abs(driver.image(1).shown().content.depth->value_at({64, 48}) - 8) < 0.3);
        QCOMPARE(driver.text_of("bpr_all").right(1), "%");

        const auto plots = [&] { return driver.find<QWidget>("charts").findChildren<Plot*>(); };
        const auto before = plots().size();
        QTest::mouseClick(&driver.image(1), Qt::LeftButton, {}, driver.on_screen({64, 48}, 1));
        driver.settle();
        QCOMPARE(plots().size(), before + 1);
        const std::vector<cv::Point2d>& costs = plots().front()->data().curves.at(0).points;
        QCOMPARE(
            std::min_element(costs.begin(), costs.end(), [](const auto& a, const auto& b) { return a.y < b.y; })->x,
            8.0);

        driver.trigger("Correct the depth");
        QVERIFY(driver.document().layer("result2")->content.depth);
    }

    void the_dialog_validates_a_metric_against_a_table() {
        WindowDriver driver;
        driver.scratch.image("c.png", square_texture());
        std::string table = "texture,depth,score\n";
        for (int shift = 0; shift < 6; ++shift) {
            driver.scratch.image(fmt::format("{}.png", shift), square_levels({shift, 0}));
            table += fmt::format("c.png,{}.png,{}\n", shift, 10 * shift);
        }
        driver.trigger("Validate metrics, or train DSS…");
        driver.window().findChild<ValidationDialog*>()->open_table(driver.scratch.file("t.csv", table));
        driver.settle();
        auto& metrics = driver.find<QListWidget>("metrics");
        for (int row = 0; row < metrics.count(); ++row)
            metrics.item(row)->setCheckState(metrics.item(row)->text() == "bpr" ? Qt::Checked : Qt::Unchecked);
        driver.find<QPushButton>("validate").click();
        driver.settle();
        const auto& results = driver.find<QTreeWidget>("validation");
        QStringList headings;
        for (int column = 0; column < results.columnCount(); ++column) headings << results.headerItem()->text(column);
        QCOMPARE(results.topLevelItem(0)->text(static_cast<int>(headings.indexOf("SRCC"))).toDouble(), 1.0);
    }
};

WINDOW_TEST_MAIN(ScoringWindowTest)
#include "scoring_window_test.moc"
