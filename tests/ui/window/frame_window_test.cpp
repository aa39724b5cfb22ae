#include <QAbstractButton>
#include <QClipboard>
#include <QContextMenuEvent>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QTest>
#include <QTreeWidget>
#include <QUndoStack>

#include <opencv2/imgcodecs.hpp>

#include "tests/support/window_driver.h"
#include "ui/cloud/cloud_view.h"
#include "ui/lessons/lesson.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/number_box.h"
#include "ui/window/tutor.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

QAction* entry_of(const QMenu& menu, const QString& text) {
    for (QAction* action : menu.actions()) {
        if (action->text().remove('&') == text) return action;
    }
    return nullptr;
}

}  // namespace

class FrameWindowTest : public QObject {
    Q_OBJECT

private slots:
    void the_sides_and_their_sections_fold_away() {
        WindowDriver driver;
        driver.open_square_in_metres();
        driver.click("fold_overlays");
        QVERIFY(!driver.find<QAbstractButton>("bad-pixels").isVisible());
        driver.trigger("Four panes");
        QCOMPARE(driver.window().size(), QSize(1280, 720));
        QVERIFY(driver.image(3).width() >= 360 && driver.image(3).height() >= 240);
        driver.trigger("Layers and input panel");
        driver.trigger("Verdict and methods panel");
        QVERIFY(driver.image(3).width() > 630);
        driver.click("verdict_tool");
        QVERIFY(driver.find<QLabel>("verdict").isVisible());
    }

    void compare_goes_back_to_the_way_that_was_used_last() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.click("compare_tool");
        QCOMPARE(*driver.view().compare_mode, CompareMode::Wipe);
        driver.trigger("Flip");
        driver.click("compare_tool");
        QCOMPARE(*driver.view().compare_mode, CompareMode::SideBySide);
        driver.click("compare_tool");
        QCOMPARE(*driver.view().compare_mode, CompareMode::Flip);
    }

    void the_line_tool_draws_once_and_the_hint_follows() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Draw a line");
        QVERIFY(driver.text_of("hint").startsWith("Drag a line"));
        driver.drag_in(driver.image(), driver.on_screen({20, 100}), driver.on_screen({200, 100}));
        QVERIFY(driver.view().line->has_value() && driver.view().framing->fit);
        QVERIFY(driver.text_of("hint").contains("edge pair"));
        driver.trigger("All panes in 3D");
        QVERIFY(driver.text_of("hint").contains("orbit"));
    }

    void the_input_table_marks_doubts_and_gives_reasons_on_demand() {
        WindowDriver driver;
        driver.open_shifted_square();
        QVERIFY(driver.text_of("input_data").startsWith("320 × 240"));
        QVERIFY(driver.find<QLabel>("doubt_camera").isVisible() && !driver.find<QLabel>("reasons_depth").isVisible());
        driver.click("why_depth");
        QVERIFY(driver.find<QLabel>("reasons_depth").isVisible() &&
                driver.text_of("reasons_depth").contains("shifted.png"));
        driver.open_square_in_metres();
        QVERIFY(!driver.find<QLabel>("doubt_camera").isVisible());
        QCOMPARE(driver.text_of("input_camera"), "f 400 px");
    }

    void a_long_name_takes_more_lines_and_heads_its_column() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Correct the depth");
        driver.trigger("SO, TO, TI and 3VQM in four panes");
        const auto& layers = driver.find<QTreeWidget>("layers");
        const auto height_of = [&](int row) { return layers.visualItemRect(layers.topLevelItem(row)).height(); };
        QVERIFY(height_of(layers.topLevelItemCount() - 1) > 1.5 * height_of(0));
        const QTreeWidgetItem& headings = *driver.find<QTreeWidget>("figures").headerItem();
        QCOMPARE(headings.text(1), "Depth");
        QCOMPARE(headings.text(2).simplified(), "Automatic correction");
    }

    void a_right_click_offers_what_fits_the_pane() {
        WindowDriver driver;
        driver.open_square_in_metres();
        const QPoint place = driver.on_screen({160, 120}, 1);
        driver.move_mouse(driver.image(1), place);
        QContextMenuEvent click(QContextMenuEvent::Mouse, place, driver.image(1).mapToGlobal(place));
        QApplication::sendEvent(&driver.image(1), &click);
        auto& menu = driver.find<QMenu>("pane_menu");
        QVERIFY(entry_of(menu, "Draw depth as"));
        entry_of(menu, "Copy the values here")->trigger();
        QVERIFY(QApplication::clipboard()->text().contains("Depth 1000 = 1 m"));
        entry_of(menu, "This pane in 3D")->trigger();
        menu.close();
        driver.settle();
        QVERIFY(driver.view().shows_in_3d(1) && !driver.view().shows_in_3d(0));
        QTest::mouseClick(&driver.window().panes().pane(1).cloud(), Qt::RightButton);
        QVERIFY(!entry_of(driver.find<QMenu>("pane_menu"), "Draw a line"));
        driver.find<QMenu>("pane_menu").close();
    }

    void the_search_runs_a_command_by_its_words() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.click("search_tool");
        auto& words = driver.find<QLineEdit>("command_words");
        QTest::keyClicks(&words, "no such thing");
        QTest::keyClick(&words, Qt::Key_Return);
        QVERIFY(words.isVisible());
        words.clear();
        QTest::keyClicks(&words, "PANES view");
        QCOMPARE(driver.find<QTreeWidget>("commands").topLevelItem(0)->text(0), "Two panes");
        QTest::keyClick(&words, Qt::Key_Down);
        QTest::keyClick(&words, Qt::Key_Return);
        driver.settle();
        QCOMPARE(*driver.view().pane_count, 4);
    }

    void the_figure_dialog_previews_copies_and_saves() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.view().rectangle.set({95, 55, 20, 10});
        driver.click("figure_tool");
        driver.choose("figure_panes", "The active one");
        driver.choose("figure_inset", "The rectangle");
        driver.find<QDoubleSpinBox>("width").setValue(960);
        driver.find<QLineEdit>("figure_title_1").setText("Ann's <i>");
        driver.settle();
        QCOMPARE(
            driver.find<QLineEdit>("figure_command").text(),
            R"(depthlens-cli figure --project project.depthlens --layers texture:colours --title 'Ann'\''s <i>' --width 960 --inset 95,55,20,10 -o figure.png)");
        const QString size = driver.text_of("figure_status");
        driver.click("copy_figure");
        const QImage copied = QApplication::clipboard()->image();
        QCOMPARE(size, QString("%1 × %2 pixels").arg(copied.width()).arg(copied.height()));
        QVERIFY(copied.width() > 960 && copied.width() < 1100);

        // Both panes now, and still 960 pixels each, however small the window is.
        driver.save_through("Export a figure…", driver.scratch / "figure.png");
        driver.trigger("Copy the panes as a figure");
        QVERIFY(QApplication::clipboard()->image().width() > 2 * 960);
        QVERIFY(
            same_pixels(cv::imread(driver.scratch / "figure.png"), ui::cv_picture(QApplication::clipboard()->image())));
    }

    void a_lesson_leaves_the_undo_history_as_it_was() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Correct the depth");
        driver.window().tutor().start(ui::lessons().front());
        driver.settle();
        QVERIFY(!driver.document().history().canUndo());
        driver.trigger("Next step");
        driver.trigger("End the lesson");
        QCOMPARE(driver.document().recipe().steps.size(), 1);
        driver.trigger("Undo run Automatic correction");
        QVERIFY(driver.document().recipe().steps.empty());
    }

    void a_decimal_comma_is_a_decimal_point() {
        WindowDriver driver;
        driver.open_shifted_square();
        auto& box = driver.find<QDoubleSpinBox>("ts");
        box.selectAll();
        QTest::keyClicks(&box, "0,25\r");
        QCOMPARE(box.value(), 0.25);
        const QLocale english(QLocale::English), german(QLocale::German);
        QCOMPARE(ui::typed_number("0,001", english), 0.001);
        QCOMPARE(ui::typed_number("525,5", english), 525.5);
        QCOMPARE(ui::typed_number("1,250", german), 1.25);
        QCOMPARE(ui::typed_number("1.250", german), 1.25);
        for (const char* text : {"1,250", "1,000.5", "1,2,3", "nan"}) QVERIFY2(!ui::typed_number(text, english), text);
    }
};

WINDOW_TEST_MAIN(FrameWindowTest)
#include "frame_window_test.moc"
