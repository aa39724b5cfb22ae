#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QTest>
#include <QToolButton>
#include <QTreeWidget>

#include "core/pipeline/presets.h"
#include "tests/support/window_driver.h"
#include "ui/widgets/plot.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

class TuningWindowTest : public QObject {
    Q_OBJECT

private slots:
    void a_click_on_a_curve_sets_the_slider_and_gives_that_rate() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Tune");
        auto& plot = driver.find<Plot>("sweep0");
        const cv::Point2d point = plot.data().curves.at(0).points.at(1);
        driver.click_on(plot, point);
        QCOMPARE(driver.find<QDoubleSpinBox>("window").value(), 7.0);
        QCOMPARE(100 * driver.document().layer(depth_layer)->assessment->rate().all, point.y);
        QCOMPARE(driver.find<Plot>("sweep3").data().curves.at(0).points.size(), 10U);
    }

    void a_truth_adds_precision_recall_and_a_search() {
        WindowDriver driver;
        driver.drop({driver.scratch.image("c.png", square_texture()),
                     driver.scratch.image("d.png", square_levels({9, 0})),
                     driver.scratch.image("truth.png", square_levels())});
        driver.settle();
        driver.trigger("Tune");
        QCOMPARE(driver.find<Plot>("sweep0").data().curves.size(), 3U);
        driver.find<QToolButton>("advise").click();
        driver.settle();
        QVERIFY(driver.find<QDoubleSpinBox>("window").value() >= 19 && driver.text_of("advice").contains("F1"));
        driver.trigger("Correct the depth");
        driver.choose("tune_owner", "result1");
        QCOMPARE(driver.find<Plot>("sweep0").data().x_title, "Strength");
    }

    void a_hidden_sweep_outlives_neither_its_result_nor_its_detector() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.view().drawer.set(DrawerTab::Tune);
        QVERIFY(driver.document().busy());
        driver.view().drawer.set(std::nullopt);
        driver.trigger("Draw the other detector");
        driver.trigger("Tune");
        QCOMPARE(driver.find<Plot>("sweep0").data().x_title, "Sensitivity");
    }

    void the_brush_keeps_a_result_that_was_there() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Correct the depth");
        driver.trigger("Paint on the depth");
        QCOMPARE(driver.document().recipe().step("result1")->input, depth_layer);
    }

    void a_map_of_the_other_detector_is_exported_for_every_frame() {
        WindowDriver driver;
        driver.drop({sliding_square(driver.scratch)});
        driver.settle();
        driver.view().show_layer(*driver.view().active_pane, "depth/suspicion");
        driver.save_through("Every frame of this pane's layer…", driver.scratch / "out/doubt.pfm");
        QCOMPARE(std::distance(std::filesystem::directory_iterator(driver.scratch / "out"), {}), 5);
    }

    void a_preset_sets_the_sliders() {
        WindowDriver driver;
        Presets().save("paper", "R&D", bpr_option_table().values({.window = 21}));
        driver.open_shifted_square();
        QMenu& menu = *driver.find<QToolButton>("presets").menu();
        emit menu.aboutToShow();
        QCOMPARE(menu.actions().at(0)->text(), "R&&D");
        menu.actions().at(0)->trigger();
        QCOMPARE(driver.document().recipe().detection().get("window"), 21.0);
    }

    void dropped_maps_join_the_scene_and_are_ranked() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.drop({driver.scratch.image("six.png", square_levels({6, 0})),
                     driver.scratch.image("two.png", square_levels({2, 0}))});
        driver.settle();
        auto& table = driver.find<QTreeWidget>("ranking");
        QVERIFY(table.isVisible() && table.topLevelItemCount() == 3);
        QCOMPARE(table.topLevelItem(0)->text(0) + table.topLevelItem(1)->text(0) + table.topLevelItem(2)->text(0),
                 "twoshiftedsix");
        table.setCurrentItem(table.topLevelItem(2));
        driver.settle();
        QCOMPARE(driver.image(1).shown().name, "six");

        InputSpec spec = driver.document().spec();
        spec.truth = driver.scratch.image("t.png", square_levels());
        driver.document().open(spec);
        driver.settle();
        driver.choose("rank_against", "At the boundaries");
        QVERIFY(driver.text_of("rank_summary").contains("round the truth's edges"));
        driver.choose("rank_against", "Against the view");
        QVERIFY(table.headerItem()->text(2) == "MSE" && driver.text_of("rank_summary").contains("by rank 1.00"));
        QVERIFY(table.topLevelItem(0)->text(2).toDouble() < table.topLevelItem(2)->text(2).toDouble());
    }

    void reports_and_batches_come_from_the_window_too() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.save_through("Export report…", driver.scratch / "r.html");
        QVERIFY(content_of(driver.scratch / "r.html").find(driver.text_of("bpr_all").toStdString()) !=
                std::string::npos);
        driver.save_through("Export report…", driver.scratch / "r.pdf");
        QVERIFY(content_of(driver.scratch / "r.pdf").starts_with("%PDF"));

        driver.trigger("Score a batch…");
        driver.find<QLineEdit>("batch_pairs").setText(sliding_square(driver.scratch).c_str());
        driver.find<QLineEdit>("batch_output").setText((driver.scratch / "b.csv").c_str());
        driver.find<QPushButton>("batch_start").click();
        driver.settle();
        auto& rows = driver.find<QTreeWidget>("batch_rows");
        rows.sortByColumn(1, Qt::DescendingOrder);
        emit rows.itemActivated(rows.topLevelItem(0), 0);
        driver.settle();
        QVERIFY(rows.topLevelItemCount() == 5 && driver.document().snapshot()->index == 4);
    }
};

WINDOW_TEST_MAIN(TuningWindowTest)
#include "tuning_window_test.moc"
