#include <QLabel>
#include <QPushButton>
#include <QTest>
#include <QTreeWidget>

#include <set>

#include "tests/support/blocks.h"
#include "tests/support/window_driver.h"
#include "ui/window/screenshot.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

namespace {

void wait_for_verdict() {
    wait_until_settled(JobSlot::Priority::Background);
}

void open_blocks(WindowDriver& driver, const BlocksSight& sight) {
    driver.document().open({.texture = driver.scratch.image("c.png", blocks_texture()),
                            .depth = driver.scratch.image("d.pfm", blocks_disparity(sight)),
                            .overrides = {.kind = DepthKind::Disparity}});
    wait_for_verdict();
}

}  // namespace

class VerdictWindowTest : public QObject {
    Q_OBJECT

private slots:
    void a_true_map_has_nothing_to_mend() {
        WindowDriver driver;
        open_blocks(driver, {});
        QCOMPARE(driver.text_of("verdict"), "No fault found");
        QVERIFY(!driver.find<QPushButton>("mend_all").isEnabled());
    }

    void the_layer_list_gives_no_share_where_the_card_cannot_tell() {
        WindowDriver driver;
        cv::Mat1b sparse = cv::Mat1b::zeros(square_frame);
        sparse.row(10) = 40;
        driver.document().open({.texture = driver.scratch.image("c.png", square_texture()),
                                .depth = driver.scratch.image("d.png", sparse),
                                .overrides = {.kind = DepthKind::Disparity}});
        wait_for_verdict();
        QCOMPARE(driver.text_of("verdict"), "Cannot tell");
        QCOMPARE(driver.find<QTreeWidget>("layers").topLevelItem(1)->text(2), "?");
    }

    void a_finding_shows_its_arrows_and_its_remedy_is_a_step_that_can_be_undone() {
        WindowDriver driver;
        open_blocks(driver, {.shift = {8, 6}});
        const QString accusation = driver.text_of("verdict");
        QVERIFY(accusation.contains("% of the measured depth is wrong"));
        QTest::mouseClick(&driver.find<QWidget>("finding_offset"), Qt::LeftButton);
        const Arrow arrow = (*driver.view().finding)->arrows.at(0);
        QCOMPARE_LT(cv::norm(arrow.to - arrow.from - cv::Point2f(-8, -6)), 1.0);

        QTest::mouseClick(&driver.find<QPushButton>("remedy_offset"), Qt::LeftButton);
        wait_for_verdict();
        QCOMPARE(*driver.view().compare_mode, CompareMode::Wipe);
        QCOMPARE_LT(share_wrong(*driver.document().layer(*driver.view().inspected)->content.depth), 0.01);
        QCOMPARE(driver.text_of("verdict"), "No fault found");
        QVERIFY(driver.text_of("verdict_context").contains("Before"));
        driver.trigger("Undo mend a finding");
        wait_for_verdict();
        QCOMPARE(driver.text_of("verdict"), accusation);
    }

    void mend_all_pairs_a_late_sensor_anew_and_then_registers_it() {
        WindowDriver driver;
        driver.drop({blocks_clip(driver.scratch, 14, {6, 0}, 2)});
        driver.settle();
        driver.trigger("Mend all findings");
        wait_for_verdict();
        QCOMPARE(driver.document().spec().depth_lag, 2);
        QCOMPARE(driver.document().recipe().step(*driver.view().inspected)->method->id, "align");
        QCOMPARE(driver.text_of("verdict"), "No fault found");
    }

    void a_playing_sequence_gets_glances_and_a_pause_the_full_verdict() {
        WindowDriver driver;
        driver.drop({blocks_clip(driver.scratch, 6, {8, 0}, 0)});
        wait_for_verdict();
        const Verdicts& verdicts = driver.window().verdicts();
        std::set<int> glanced;
        const QObject listener;
        connect(&verdicts, &Verdicts::changed, &listener, [&] {
            const Verdicts::Entry entry = verdicts.latest(depth_layer);
            if (entry.care == Care::Glance && entry.verdict->findings.at(0).kind == FindingKind::Offset)
                glanced.insert(entry.frame);
        });
        driver.document().set_playing(true);
        QTRY_COMPARE_WITH_TIMEOUT(glanced.size(), 6U, 600'000);
        QVERIFY(driver.text_of("verdict_context").contains("at a glance") &&
                !driver.find<QPushButton>("mend_all").isEnabled());

        driver.document().set_playing(false);
        wait_for_verdict();
        QCOMPARE(verdicts.latest(depth_layer).frame, driver.document().snapshot()->index);
        QVERIFY(!driver.text_of("verdict_context").contains("glance") &&
                driver.find<QPushButton>("mend_all").isEnabled());
    }
};

WINDOW_TEST_MAIN(VerdictWindowTest)
#include "verdict_window_test.moc"
