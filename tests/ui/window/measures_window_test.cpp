#include <QHeaderView>
#include <QTest>
#include <QTreeWidget>

#include "tests/support/window_driver.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

namespace {

void open_scores(WindowDriver& driver, const cv::Mat& depth, const QString& set) {
    driver.window().resize(1280, 720);
    driver.document().open({.texture = driver.scratch.image("c.png", square_texture()),
                            .depth = driver.scratch.image("d.png", depth),
                            .truth = driver.scratch.image("t.png", square_levels()),
                            .overrides = {.kind = DepthKind::Disparity, .scale = 4}});
    driver.view().drawer.set(DrawerTab::Scores);
    driver.settle();
    driver.choose("score_set", set);
}

int column_of(const QTreeWidget& table, const QString& heading) {
    for (int column = 0; column < table.columnCount(); ++column) {
        if (table.headerItem()->text(column) == heading) return column;
    }
    return -1;
}

}  // namespace

class MeasuresWindowTest : public QObject {
    Q_OBJECT

private slots:
    void the_fit_is_chosen_and_named_and_a_dash_has_its_reason() {
        WindowDriver driver;
        open_scores(driver, square_levels() / 2, "Depth measures");
        const QTreeWidget& table = driver.find<QTreeWidget>("scores");
        const auto cell = [&](const QString& heading) {
            return table.topLevelItem(0)->text(column_of(table, heading));
        };
        QCOMPARE(QStringList({cell("Fit"), cell("AbsRel"), cell("δ1"), cell("RMSE")}),
                 QStringList({"none", "1", "0.00 %", "–"}));
        QVERIFY(table.topLevelItem(0)->toolTip(column_of(table, "RMSE")).contains("Metres"));
        driver.choose("fit", "Fit: scale");
        QCOMPARE(QStringList({cell("Fit"), cell("δ1")}), QStringList({"scale", "100.00 %"}));
        QVERIFY(table.header()->length() <= table.viewport()->width() && table.columnWidth(0) > 80);
        driver.choose("score_set", "Disparity measures");
        QCOMPARE(cell("D1"), "0.00 %");
    }

    void the_sparsification_curve_is_the_chosen_rows_and_can_be_saved() {
        WindowDriver driver;
        open_scores(driver, square_levels({4, 0}), "Confidence");
        const Plot& plot = driver.find<Plot>("sparsification");
        const auto final_error = [&] { return plot.data().curves.at(0).points.back().y; };
        QVERIFY(plot.isVisible());
        QCOMPARE(final_error(), 1.25);  // 960 of 76800

        driver.trigger("Correct the depth");
        auto& table = driver.find<QTreeWidget>("scores");
        table.setCurrentItem(table.topLevelItem(1));
        QVERIFY(final_error() < 1);
        table.setCurrentItem(table.topLevelItem(0));
        QCOMPARE(final_error(), 1.25);
        driver.save_through("Sparsification table…", driver.scratch / "curve.csv");
        QVERIFY(content_of(driver.scratch / "curve.csv").find("\n1,0.0125,0.0125") != std::string::npos);
    }
};

WINDOW_TEST_MAIN(MeasuresWindowTest)
#include "measures_window_test.moc"
