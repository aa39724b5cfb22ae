#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QListWidget>
#include <QMenu>
#include <QSemaphore>
#include <QSlider>
#include <QStatusBar>
#include <QTest>
#include <QToolButton>
#include <QTreeWidget>

#include <opencv2/imgproc.hpp>

#include "core/methods/misalignment/explanation.h"
#include "tests/support/window_driver.h"
#include "ui/views/legend_bar.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/conversions.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

namespace {

constexpr int blue = 0, green = 1, red = 2;

}  // namespace

class InspectWindowTest : public QObject {
    Q_OBJECT

private slots:
    void the_keyboard_reaches_the_sliders_and_is_told_what_they_do() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.window().activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(&driver.window()));
        QTest::keyClick(&driver.image(), Qt::Key_F6);
        auto& slider = driver.find<QSlider>("window");
        QVERIFY(slider.hasFocus() && slider.findChild<QWidget*>("focus_ring"));
        QVERIFY(driver.window().statusBar()->currentMessage().startsWith("Width of the search window"));
        QTest::keyClick(&slider, Qt::Key_Right);
        QCOMPARE(driver.document().recipe().detection().get("window"), 17);
        QVERIFY(driver.text_of("slider_hint").startsWith("W: "));
        for (int part = 0; part < 2; ++part) QTest::keyClick(QApplication::focusWidget(), Qt::Key_F6);
        QVERIFY(driver.image().hasFocus());
    }

    void dropped_files_show_their_score_and_overlays() {
        WindowDriver driver;
        driver.open_shifted_square();
        const cv::Mat1b bad = find_misalignment(square_texture(), depth_of(square_levels({4, 0}))).bad;
        QCOMPARE(driver.text_of("bpr_all"), percent_text(cv::countNonZero(bad) / 76800.0));
        for (const int channel : {blue, green, red}) QVERIFY(driver.pixels_in(channel) > 100);
        QCOMPARE(driver.window().panes().pane(0).legend().entries().size(), 3U);
        QCOMPARE(driver.window().panes().pane(1).legend().scale().value().range, (ValueRange{40, 160}));

        QTest::mouseClick(&driver.find<QCheckBox>("bad-pixels"), Qt::LeftButton, {}, {8, 8});
        driver.settle();
        QCOMPARE(driver.pixels_in(green), 0);
    }

    void dragging_a_slider_changes_score_and_overlay_and_reset_brings_them_back() {
        WindowDriver driver;
        driver.open_shifted_square();
        const QString before = driver.text_of("bpr_all");
        const int green_before = driver.pixels_in(green);
        driver.drag(driver.find<QSlider>("window"), 0);
        driver.settle();
        QCOMPARE(driver.find<QDoubleSpinBox>("window").value(), 5.0);
        QVERIFY(driver.text_of("bpr_all") != before);
        QVERIFY(driver.pixels_in(green) < green_before / 10);

        QTest::mouseClick(&driver.find<QToolButton>("reset"), Qt::LeftButton);
        driver.settle();
        QCOMPARE(driver.text_of("bpr_all"), before);
        QCOMPARE(driver.pixels_in(green), green_before);
    }

    void lmin_never_passes_lmax() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.drag(driver.find<QSlider>("lmax"), 0);
        driver.drag(driver.find<QSlider>("lmin"), 1);
        driver.settle();
        QCOMPARE(driver.document().recipe().detection().get("lmin"), 29.0);
        QCOMPARE(driver.find<QDoubleSpinBox>("lmax").value(), 29.0);
        QVERIFY(driver.window().banner().message().isEmpty());
    }

    void a_superseded_job_is_stopped_and_its_result_dropped() {
        JobSlot slot;
        QSemaphore started, may_finish;
        QStringList delivered;
        std::atomic<bool> saw_stop = false;
        slot.start([&](const JobSlot::Job& job) {
            job.deliver([&] { delivered << "stale, early"; });
            started.release();
            may_finish.acquire();
            saw_stop = job.context.stop.stop_requested();
            job.deliver([&] { delivered << "stale, late"; });
        });
        started.acquire();
        for (const char* name : {"never begun", "newest"}) {
            slot.start([&, name](const JobSlot::Job& job) { job.deliver([&, name] { delivered << name; }); });
        }
        may_finish.release();
        WindowDriver::settle();
        QVERIFY(saw_stop);
        QCOMPARE(delivered, QStringList{"newest"});
    }

    void only_the_newest_setting_is_ever_shown() {
        WindowDriver driver;
        driver.open_shifted_square();
        QStringList shown;
        connect(&driver.document(), &Document::snapshot_changed, this, [&] { shown << driver.text_of("bpr_all"); });
        for (const double ts : {0.2, 0.3, 0.4, 1.0}) driver.find<QDoubleSpinBox>("ts").setValue(ts);
        driver.settle();
        QCOMPARE(shown, QStringList{"0.00 %"});
    }

    void opening_or_closing_in_mid_job_is_safe() {
        WindowDriver driver;
        driver.document().open({.demo = "stereo"});
        driver.open_shifted_square();
        QCOMPARE(driver.image().shown().content.size(), square_frame);
        driver.document().open({.demo = "sensor"});
        QVERIFY(driver.document().busy());
        driver.close();
        QVERIFY(JobSlot::all_idle());
    }

    void a_bad_file_is_named_and_what_was_open_stays() {
        WindowDriver driver;
        driver.open_shifted_square();
        const SnapshotPtr before = driver.document().snapshot();
        driver.drop({driver.scratch.file("<b>bold.png", "not a picture")});
        driver.settle();
        QVERIFY(driver.window().banner().message().contains("<b>bold.png: this is not an image"));
        QVERIFY(driver.document().snapshot() == before);
        QVERIFY(driver.pixels_in(green) > 100);
    }

    void zoom_holds_the_point_under_the_cursor_in_every_pane() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Four panes");
        driver.trigger("Actual size");
        const QPoint at = driver.on_screen({150, 90});
        driver.move_mouse(driver.image(), at);
        QCOMPARE(driver.text_of("probe"), "x 150  y 90      rgb 200 200 200      Depth 160");
        QWheelEvent wheel(at, at, {}, {0, 1080}, {}, {}, Qt::NoScrollPhase, false);
        const double zoom = driver.image().viewport().zoom;
        QApplication::sendEvent(&driver.image(), &wheel);
        QCOMPARE(driver.image(3).viewport().zoom, 8 * zoom);
        QVERIFY(cv::norm(driver.image(3).viewport().to_picture({1.0 * at.x(), 1.0 * at.y()}) - cv::Point2d(150, 90)) <
                1.5);
    }

    void clicking_a_pair_explains_it_and_the_list_jumps_to_one() {
        WindowDriver driver;
        driver.open_shifted_square();
        QTest::mouseClick(&driver.image(), Qt::LeftButton, {}, driver.on_screen({101, 120}));
        std::vector<cv::Point2f> corners;
        for (const auto& side : (*driver.view().explanation)->window_outline) corners.push_back(side.first);
        QVERIFY(cv::boundingRect(corners).contains({101, 120}));
        QCOMPARE(driver.find<QTreeWidget>("candidates").topLevelItem(0)->text(2), "1.00");

        auto& worst = driver.find<QListWidget>("worst");
        QTest::mouseClick(worst.viewport(), Qt::LeftButton, {}, worst.visualItemRect(worst.item(1)).center());
        const cv::Point centre = driver.view().framing->centre;
        QVERIFY(!driver.view().framing->fit);
        QVERIFY(worst.item(1)->toolTip().startsWith(QString("x %1, y %2:").arg(centre.x).arg(centre.y)));
        // Its picture shows the green strip of bad pixels.
        const cv::Mat3b close_up = ui::cv_picture(worst.item(1)->icon().pixmap(worst.iconSize()).toImage());
        QVERIFY(std::ranges::count_if(close_up, [](const cv::Vec3b& pixel) { return pixel[1] > pixel[2] + 60; }) > 50);
    }

    void demos_and_recent_files_open_from_the_menu() {
        WindowDriver driver;
        driver.open_shifted_square();
        driver.trigger("Depth sensor");
        QCOMPARE(driver.window().panes().pane(1).legend().scale().value().unit, "m");
        QMenu& recent = driver.find<QMenu>("recent");
        emit recent.aboutToShow();
        recent.actions().front()->trigger();
        driver.settle();
        QCOMPARE(driver.image().shown().content.size(), square_frame);
    }

    void no_qt_5_library_is_loaded() {
        const WindowDriver driver;
        const std::string libraries = content_of("/proc/self/maps");
        if (libraries.empty()) QSKIP("this system does not list a process's libraries in /proc");
        QVERIFY(libraries.find("libQt6Widgets") != std::string::npos);
        QVERIFY(libraries.find("libQt5") == std::string::npos);
    }
};

WINDOW_TEST_MAIN(InspectWindowTest)
#include "inspect_window_test.moc"
