#include <QDoubleSpinBox>
#include <QPushButton>
#include <QTest>
#include <QToolButton>
#include <QUndoStack>

#include "tests/support/window_driver.h"
#include "ui/widgets/banner.h"
#include "ui/window/lesson_card.h"
#include "ui/window/project_keeper.h"
#include "ui/window/tutor.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

namespace {

void check_step(WindowDriver& driver) {
    const LessonStep& step = driver.window().tutor().step();
    const QByteArray where = (step.title + ": " + driver.text_of("numbers")).toUtf8();
    QVERIFY2(driver.text_of("lesson_title").contains(step.title) && !driver.text_of("lesson_text").contains('{'),
             where);
    QVERIFY2(!driver.text_of("formula").isEmpty() && driver.text_of("numbers").contains(QRegularExpression("[0-9]")),
             where);
    QVERIFY2(!driver.text_of("numbers").contains(QRegularExpression("–|%[0-9]")), where);
    QVERIFY2(driver.window().banner().message().isEmpty(), where);
    for (int pane = 0; pane < *driver.view().pane_count; ++pane) {
        const Layer* layer = driver.document().layer(driver.view().panes->at(pane).layer);
        QVERIFY2(layer && !layer->content.empty(), where);
    }
    if (step.control) QVERIFY2(driver.find<LessonCard>("lesson").findChild<QWidget*>(step.control->key.c_str()), where);
}

void walk(WindowDriver& driver, const Lesson& lesson) {
    driver.window().tutor().start(lesson);
    for (int step = 0; step < std::ssize(lesson.steps) && !QTest::currentTestFailed(); ++step) {
        QTRY_VERIFY_WITH_TIMEOUT(!driver.text_of("formula").isEmpty(), 100'000);
        driver.document().set_playing(false);
        if (lesson.needs == Lesson::Needs::Sequence) driver.document().go_to(1);
        driver.settle();
        QCOMPARE(driver.window().tutor().step_number(), step);
        check_step(driver);
        driver.find<QPushButton>("lesson_next").click();
    }
    driver.settle();
    QVERIFY(!driver.window().tutor().lesson());
}

}  // namespace

class LessonsTest : public QObject {
    Q_OBJECT

private slots:
    void every_step_of_every_lesson_shows_its_layers_and_live_numbers() {
        WindowDriver driver;
        for (const Lesson& lesson : lessons()) walk(driver, lesson);
    }

    void the_lessons_run_on_the_users_data_and_give_the_workspace_back() {
        WindowDriver driver;
        InputSpec own = three_view_files(driver.scratch, 3, 3);
        driver.document().open(own);
        driver.settle();
        driver.find<QDoubleSpinBox>("window").setValue(21);
        driver.trigger("Correct the depth");
        const Recipe recipe = driver.document().recipe();
        const Layout layout = driver.view().layout();
        for (const Lesson& lesson : lessons()) {
            walk(driver, lesson);
            QVERIFY(driver.document().recipe() == recipe && driver.view().layout() == layout);
            QCOMPARE(driver.document().spec().depth, own.depth);
        }
    }

    void the_numbers_follow_the_control_and_saving_keeps_the_users_work() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.window().tutor().start(lessons()[0]);
        driver.settle();
        driver.window().tutor().go_to(8);
        driver.settle();
        const int bad = driver.document().layer(depth_layer)->assessment->rate().bad_pixels;
        QVERIFY(bad > 800 && driver.text_of("numbers").contains(QString("%1 / 76800").arg(bad)));
        driver.find<LessonCard>("lesson").findChild<QDoubleSpinBox*>("window")->setValue(5);
        driver.settle();
        QVERIFY(!driver.text_of("numbers").contains(QString::number(bad)));
        driver.choose("lesson_subject", "On a demo scene");
        QVERIFY(driver.text_of("numbers").contains("/ 480000"));
        driver.save_through("Save project", driver.scratch / "p.depthlens");
        const Project saved = read_project(driver.scratch / "p.depthlens");
        QVERIFY(saved.input.depth.filename() == "shifted.png" && saved.recipe == Recipe());
    }

    void arrow_keys_drive_a_presentation() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.window().tutor().start(lessons()[0]);
        driver.settle();
        const int line_height = driver.image().fontMetrics().height();
        driver.trigger("Presentation mode");
        QVERIFY(driver.window().isFullScreen() && driver.view().overlays->line_scale > 2);
        QVERIFY(driver.image().fontMetrics().height() > 1.25 * line_height);
        QVERIFY(QTest::qWaitForWindowActive(&driver.window()));
        for (const Qt::Key key : {Qt::Key_Right, Qt::Key_Right, Qt::Key_Right, Qt::Key_Right, Qt::Key_Left, Qt::Key_Up})
            QTest::keyClick(&driver.image(), key);
        QCOMPARE(driver.window().tutor().step_number(), 3);
        QCOMPARE(driver.document().recipe().detection().get("lmax"), 34.0);
        QTest::keyClick(&driver.image(), Qt::Key_Escape);
        QVERIFY(!driver.window().isFullScreen() && driver.image().fontMetrics().height() == line_height);
    }

    void the_brush_damages_a_copy_that_is_detected_mended_and_undone() {
        WindowDriver driver;
        driver.drop({driver.scratch.image("d.png", square_levels()), driver.scratch.image("c.png", square_texture())});
        driver.settle();
        driver.trigger("Paint on the depth");
        const auto bad_in = [&](int pane) {
            return driver.document().layer(driver.view().panes->at(pane).layer)->assessment->rate().bad_pixels;
        };
        driver.drag_in(driver.image(), driver.on_screen({100, 90}), driver.on_screen({100, 150}));
        const int fattened = bad_in(0);
        QVERIFY(fattened > 0.7 * 5 * 60 && bad_in(1) < fattened / 2);
        driver.find<QToolButton>("punch").click();
        driver.drag_in(driver.image(), driver.on_screen({160, 100}), driver.on_screen({170, 100}));
        QVERIFY(!driver.image().shown().content.depth->valid(100, 165) &&
                driver.document().layer(depth_layer)->content.depth->valid(100, 165));
        for (const int left : {fattened, 0}) {
            driver.document().history().undo();
            driver.settle();
            QVERIFY(bad_in(0) == left && driver.image().shown().content.depth->valid(100, 165));
        }
    }
};

WINDOW_TEST_MAIN(LessonsTest)
#include "lessons_test.moc"
