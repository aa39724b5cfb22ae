#include <QLineEdit>
#include <QPushButton>
#include <QTest>

#include "tests/support/window_driver.h"
#include "ui/dialogs/input_dialog.h"
#include "ui/views/legend_bar.h"
#include "ui/views/timeline_strip.h"
#include "ui/widgets/banner.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

namespace {

int frames_in(const Path& path) {
    return open_raster_stream(path, Purpose::Texture)->frame_count();
}

}  // namespace

class SequenceWindowTest : public QObject {
    Q_OBJECT

private slots:
    void a_dropped_folder_plays_past_a_damaged_frame_and_stops_or_loops() {
        WindowDriver driver;
        const Path folder = sliding_square(driver.scratch);
        driver.scratch.file("clip/depth/2.png", "damaged");
        driver.drop({folder});
        driver.settle();
        std::vector<int> shown;
        QString failure;
        connect(&driver.document(), &Document::snapshot_changed, this, [&] {
            const Snapshot& snapshot = *driver.document().snapshot();
            if (shown.empty() || shown.back() != snapshot.index) shown.push_back(snapshot.index);
            failure += QString::fromStdString(snapshot.failure);
        });
        driver.trigger("Loop");
        driver.document().set_playing(true);
        QTRY_VERIFY_WITH_TIMEOUT(!driver.document().playing(), 60000);
        QCOMPARE(shown, (std::vector{1, 2, 3, 4}));
        QVERIFY(failure.contains("2.png"));

        driver.trigger("Loop");
        driver.document().set_playing(true);
        QTRY_VERIFY_WITH_TIMEOUT(shown.size() > 5, 60000);
        QCOMPARE(shown[4], 0);
        driver.close();
    }

    void the_plot_fills_in_and_a_click_goes_to_that_frame() {
        WindowDriver driver;
        const Path folder = sliding_square(driver.scratch);
        driver.scratch.file("clip/depth/2.png", "damaged");
        driver.drop({folder});
        auto& strip = driver.find<TimelineStrip>("timeline");
        QTRY_VERIFY_WITH_TIMEOUT(!strip.curves().empty() && strip.curves()[0].points[4].y > 1, 60000);
        QCOMPARE(strip.curves()[0].points[0].y, 0.0);
        QCOMPARE(strip.marks().at(0).frame, 2.0);
        QCOMPARE(driver.pixels_in(1), 0);

        const ValueRange range = driver.window().panes().pane(1).legend().scale().value().range;
        QTest::mouseClick(&strip, Qt::LeftButton, {}, {static_cast<int>(strip.x_of(4)), 20});
        driver.settle();
        QCOMPARE(driver.document().snapshot()->index, 4);
        QVERIFY(driver.pixels_in(1) > 100);
        QCOMPARE(driver.window().panes().pane(1).legend().scale().value().range, range);
        driver.trigger("Previous frame");
        QCOMPARE(driver.text_of("position"), " 3 / 4");
    }

    void a_file_that_changes_on_disk_reloads() {
        WindowDriver driver;
        driver.open_shifted_square();
        QTest::qWait(400);
        driver.scratch.image("shifted.png", square_levels());
        QTRY_COMPARE_WITH_TIMEOUT(driver.text_of("bpr_all"), "0.00 %", 60000);
    }

    void a_file_that_is_replaced_while_it_plays_is_opened_again() {
        WindowDriver driver;
        const auto write = [&](size_t frames) {
            return driver.scratch.file("depth_64x48_gray16le.yuv", std::string(frames * 2 * 64 * 48, '\4'));
        };
        driver.drop({write(2000)});
        driver.settle();
        QTest::qWait(400);
        driver.document().set_playing(true);
        write(7);
        QTRY_COMPARE_WITH_TIMEOUT(driver.document().frame_count(), 7, 60000);
        QVERIFY(!driver.document().playing());
    }

    void where_it_cannot_know_it_asks_and_the_preview_follows_the_answer() {
        WindowDriver driver;
        driver.drop({driver.scratch.file("depth.raw", std::string(2 * 6 * 4, '\4'))});
        driver.settle();
        QVERIFY(driver.window().findChild<InputDialog*>());
        QVERIFY(!driver.find<QPushButton>("open").isEnabled());
        driver.find<QLineEdit>("raw-width").setText("6");
        driver.find<QLineEdit>("raw-height").setText("4");
        driver.choose("pixel-format", "gray16le");
        QCOMPARE(driver.find<QLineEdit>("depth-scale").placeholderText(), "1000");
        driver.find<QLineEdit>("depth-scale").setText("10000");
        driver.settle();
        QVERIFY(driver.text_of("preview_notes").contains("10000 = 1 m"));
        driver.find<QPushButton>("open").click();
        driver.settle();
        QCOMPARE(driver.document().layer(depth_layer)->content.depth->value_at({0, 0}), 0.1028);
        QVERIFY(driver.window().banner().message().isEmpty());
    }

    void a_project_brings_back_results_panes_and_cameras() {
        WindowDriver driver;
        driver.drop({sliding_square(driver.scratch)});
        driver.settle();
        driver.trigger("Last frame");
        driver.trigger("Correct the depth");
        driver.trigger("Pin the result");
        driver.trigger("Four panes");
        driver.trigger("Zoom in");
        driver.view().orbit.set({.yaw = -40});
        const Path path = driver.scratch / "work.depthlens";
        driver.save_through("Save project", path);

        WindowDriver later;
        later.drop({path});
        later.settle();
        QVERIFY(later.document().recipe() == driver.document().recipe());
        QVERIFY(later.view().layout() == driver.view().layout());
        QCOMPARE(later.document().snapshot()->index, 4);
        QVERIFY(same_pixels(later.image(1).shown().content.depth->stored,
                            driver.document().layer("result1")->content.depth->stored));
    }

    void a_sequence_exports_as_files_scores_and_video() {
        WindowDriver driver;
        driver.drop({sliding_square(driver.scratch)});
        driver.settle();
        driver.trigger("Correct the depth");
        driver.save_through("Every frame of this pane's layer…", driver.scratch / "out/fixed.png");
        QCOMPARE(open_files({.depth = driver.scratch / "out/fixed_%06d.png"})->frame_count(), 5);
        driver.save_through("Every frame's scores…", driver.scratch / "scores.csv");
        const QStringList lines =
            QString::fromStdString(content_of(driver.scratch / "scores.csv")).trimmed().split('\n');
        QCOMPARE(lines.size(), 6);
        QVERIFY(lines[0].startsWith("frame,name,Depth bpr_all,"));
        driver.save_through("This pane as a video…", driver.scratch / "pane.mp4");
        QCOMPARE(frames_in(driver.scratch / "pane.mp4"), 5);
    }
};

WINDOW_TEST_MAIN(SequenceWindowTest)
#include "sequence_window_test.moc"
