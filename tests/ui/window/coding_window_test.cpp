#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QSlider>
#include <QTest>
#include <QTreeWidget>

#include "core/data/method.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/project.h"
#include "tests/support/window_driver.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/curve_editor.h"
#include "ui/widgets/plot.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

class CodingWindowTest : public QObject {
    Q_OBJECT

private slots:
    void the_qp_slider_trades_bits_for_damage() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Code the depth");
        QCOMPARE(driver.view().panes->at(1).layer, "result1/view");
        const auto figures_at = [&](double share) {
            driver.drag(driver.find<QSlider>("qp"), share);
            driver.settle();
            return driver.document().layer("result1")->result->figures;
        };
        const std::vector<Figure> fine = figures_at(0.1), coarse = figures_at(0.99);
        QVERIFY(fine[0].key == "bits" && coarse[0].value < fine[0].value);
        QVERIFY(fine[2].key == "depth_psnr" && coarse[2].value < fine[2].value - 10);
    }

    void a_dragged_node_makes_a_vector_that_a_project_keeps() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Code the depth");
        driver.choose("ndr", "exponential");
        auto& editor = driver.find<CurveEditor>("curve");
        const QPoint node = editor.place_of_node(4).toPoint();
        driver.drag_in(editor, node, node + QPoint(500, 500));
        const Step step = driver.document().recipe().steps.at(0);
        QCOMPARE(step.options.text("ndr"), "vector");
        // The fourth node lies at 127, the third at 95; it stops one sample above that.
        QCOMPARE(127 - step.options.list("deviations").at(3), 95 - step.options.list("deviations").at(2) + 1);
        QVERIFY(driver.document().layer("result1")->failure.empty());
        QVERIFY(project_from_json(project_to_json({.recipe = driver.document().recipe()}, {}), {}).recipe.steps.at(0) ==
                step);
    }

    void the_curves_give_gains_and_a_click_takes_a_setting() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Rate-distortion curves");
        driver.choose("rate_metric", "Depth, PSNR in dB");
        auto& plot = driver.find<Plot>("rate_plot");
        QVERIFY(driver.find<QTreeWidget>("gains").topLevelItem(1)->text(2).endsWith(" dB"));
        const cv::Point2d point = plot.data().curves.at(1).points.at(1);
        driver.click_on(plot, point);
        QCOMPARE(driver.find<QDoubleSpinBox>("qp").value(), 31.0);
        const std::vector<Figure>& figures = driver.document().layer("result1")->result->figures;
        QCOMPARE(cv::Point2d(figures[0].value / 1000, figures[2].value), plot.data().marks.at(0));
        driver.save_through("Rate-distortion table…", driver.scratch / "rd.csv");
        QVERIFY(content_of(driver.scratch / "rd.csv").find("\nndr+tsf3,49,") != std::string::npos);
    }

    void the_experiments_on_stereo_have_their_charts() {
        WindowDriver driver;
        driver.document().open(three_view_files(driver.scratch, 3, 8));
        driver.settle();
        driver.trigger("Estimate depth from stereo");
        driver.document().edit("choose the method", [](Recipe& recipe) {
            Step& step = recipe.steps.at(0);
            step.method = &method_named("classical");
            step.options = step.method->defaults;
            step.options.set("max-disparity", 24);
        });
        driver.trigger("Rate-distortion curves");
        driver.choose("rate_kind", "Denoising");
        QCOMPARE(driver.find<Plot>("rate_plot").data().curves.size(), 3U);
        QVERIFY(driver.find<QTreeWidget>("gains").topLevelItem(2)->text(1).startsWith('-'));

        driver.view().drawer.set(std::nullopt);
        driver.choose("third-view", "judge");
        driver.trigger("Tune");
        driver.choose("tune_owner", "result1");
        driver.choose("tune_option", "smoothing");
        driver.choose("tune_measure", "psnr");
        const Chart& chart = driver.find<Plot>("sweep0").data();
        QVERIFY(chart.y_title.starts_with("View PSNR"));
        QVERIFY(chart.curves.at(0).points.at(4).y > chart.curves.at(0).points.at(0).y + 1);
    }

    void an_exported_file_opens_with_its_sent_blocks() {
        WindowDriver driver;
        driver.document().open(three_view_files(driver.scratch, 2));
        driver.settle();
        driver.save_through("All views as a multiview file…", driver.scratch / "views.dlmv");
        driver.drop({driver.scratch / "views.dlmv"});
        driver.settle();
        const Layer& shown = *driver.document().layer(driver.view().active_layer());
        QCOMPARE(shown.name, "Sent blocks");
        double kbit = 0;
        for (const Bar& bar : shown.result->charts.at(0).bars) kbit += bar.value;
        QCOMPARE(kbit, static_cast<double>(std::filesystem::file_size(driver.scratch / "views.dlmv")) / 125);

        driver.drop({driver.scratch.file("cut.dlmv", content_of(driver.scratch / "views.dlmv").substr(0, 999))});
        driver.settle();
        QVERIFY(driver.window().banner().message().contains("cut short") && driver.document().frame_count() == 2);
        driver.open_shifted_square();
        QVERIFY(driver.document().recipe().steps.empty());
    }

    void no_key_has_two_meanings() {
        WindowDriver driver;
        QSet<QKeySequence> taken;
        for (const QAction* action : driver.window().findChildren<QAction*>()) {
            for (const QKeySequence& keys : action->shortcuts()) {
                QVERIFY2(!taken.contains(keys), qPrintable(keys.toString()));
                taken << keys;
            }
        }
        for (const QMenu* menu : driver.window().findChildren<QMenu*>()) {
            QSet<QKeySequence> letters;
            for (const QAction* action : menu->actions()) {
                const QKeySequence letter = QKeySequence::mnemonic(action->text());
                QVERIFY2(letter.isEmpty() || !letters.contains(letter), qPrintable(action->text()));
                letters << letter;
            }
        }
    }
};

WINDOW_TEST_MAIN(CodingWindowTest)
#include "coding_window_test.moc"
