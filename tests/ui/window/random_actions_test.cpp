#include <QAbstractButton>
#include <QAction>
#include <QComboBox>
#include <QRegularExpression>
#include <QSlider>
#include <QTabBar>

#include "core/pipeline/assessment.h"
#include "tests/support/memory.h"
#include "tests/support/window_driver.h"
#include "ui/cloud/cloud_view.h"
#include "ui/window/screenshot.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// A user who never waits for anything.
class Monkey {
public:
    explicit Monkey(uint64_t seed) : random_(seed) {
        driver.window().set_asks_questions(false);
        const Scratch& scratch = driver.scratch;
        inputs_ = {{.texture = scratch.image("pair/colour.png", square_texture()),
                    .depth = scratch.image("pair/depth.png", square_levels({4, 0}))},
                   {.depth = scratch.image("thin/depth.png", noise({1, 9}, CV_16U, 500, 4000))},
                   {.depth = scratch.file("broken/depth.png", "not a picture")},
                   {.texture = sliding_square(scratch) / "color", .depth = scratch / "clip/depth"},
                   three_view_files(scratch, 3)};
        driver.document().open(inputs_[3]);
    }

    void act(int times) {
        using Action = void (Monkey::*)();
        static constexpr Action actions[] = {&Monkey::open,    &Monkey::drag_slider,   &Monkey::drag_slider,
                                             &Monkey::scrub,   &Monkey::press,         &Monkey::choose,
                                             &Monkey::choose,  &Monkey::trigger,       &Monkey::trigger,
                                             &Monkey::trigger, &Monkey::switch_tab,    &Monkey::drag_in_pane,
                                             &Monkey::toggle,  &Monkey::drag_in_cloud, &Monkey::follow_verdict};
        for (int i = 0; i < times; ++i) {
            (this->*actions[random_(std::size(actions))])();
            QTest::qWait(static_cast<int>(random_(3) * random_(8)));
        }
    }

    /// Stops what would go on for ever, and takes up what was cancelled.
    void rest() {
        driver.document().set_playing(false);
        driver.view().compare_mode.set(CompareMode::SideBySide);
        driver.view().drawer.set(std::nullopt);
        while (driver.document().evaluating()) QTest::qWait(5);
        driver.document().cancel();  // the drawer's studies, which take long
        driver.settle();
        const auto was_cancelled = [](const Layer& layer) {
            return layer.failure.starts_with("Cancelled") ||
                   (layer.content.depth && layer.parent.empty() && !layer.assessment);
        };
        if (std::ranges::any_of(driver.document().layers(), was_cancelled)) driver.document().finish_cancelled_work();
        // Under a sanitizer, scoring every frame can take many minutes.
        using Priority = ui::JobSlot::Priority;
        ui::wait_until_settled(memory_is_instrumented ? Priority::Foreground : Priority::Background);
    }

    WindowDriver driver;

private:
    template <class Widget>
    Widget* any() {
        QList<Widget*> found = driver.window().findChildren<Widget*>();
        found.removeIf([](const Widget* widget) { return !widget->isVisible() || !widget->isEnabled(); });
        return found.isEmpty() ? nullptr : found[random_(found.size())];
    }

    void open() { driver.document().open(inputs_[random_(inputs_.size())]); }
    void scrub() { driver.document().go_to(static_cast<int>(random_(6))); }

    void drag_slider() {
        if (auto* slider = any<QSlider>()) WindowDriver::drag(*slider, random_.uniform(0.0, 1.0));
    }

    void press() {
        constexpr Qt::Key keys[] = {Qt::Key_Escape, Qt::Key_Escape, Qt::Key_Space, Qt::Key_Left};
        QTest::keyClick(&driver.image(), keys[random_(std::size(keys))]);
    }

    void choose() {
        auto* box = any<QComboBox>();
        if (!box || box->count() == 0) return;
        const auto index = static_cast<int>(random_(box->count()));
        if (!box->model()->index(index, 0).flags().testFlag(Qt::ItemIsEnabled)) return;
        box->setCurrentIndex(index);
        emit box->activated(index);
    }

    /// Any button that stays down, such as a tool, an overlay or a section's heading.
    void toggle() {
        if (auto* button = any<QAbstractButton>(); button && button->isCheckable()) button->click();
    }

    /// Clicks a finding, its remedy or Mend all. They come a moment after the picture, so it gives them that moment.
    void follow_verdict() {
        auto& mend_all = driver.find<QAbstractButton>("mend_all");
        std::ignore = QTest::qWaitFor([&] { return mend_all.isEnabled(); }, 300);
        QList<QWidget*> found =
            driver.window().findChildren<QWidget*>(QRegularExpression("^(finding_|remedy_|mend_all)"));
        found.removeIf([](const QWidget* widget) { return !widget->isVisible() || !widget->isEnabled(); });
        if (!found.isEmpty()) QTest::mouseClick(found[random_(found.size())], Qt::LeftButton);
    }

    void drag_in_cloud() {
        auto* cloud = any<ui::CloudView>();
        if (!cloud) return;
        const QPoint from = anywhere_in(*cloud), to = random_(2) == 0 ? from : anywhere_in(*cloud);
        WindowDriver::move_mouse(*cloud, from);
        QTest::mousePress(cloud, Qt::LeftButton, {}, from);
        WindowDriver::move_mouse(*cloud, to, Qt::LeftButton);
        QTest::mouseRelease(cloud, Qt::LeftButton, {}, to);
    }

    QPoint anywhere_in(const QWidget& widget) {
        return {random_.uniform(1, widget.width()), random_.uniform(1, widget.height())};
    }

    void switch_tab() {
        if (auto* tabs = any<QTabBar>()) tabs->setCurrentIndex(static_cast<int>(random_(tabs->count())));
    }

    /// Any entry of the menus that has a shortcut and opens no dialog.
    void trigger() {
        QList<QAction*> actions = driver.window().findChildren<QAction*>();
        actions.removeIf([](const QAction* action) {
            const QString text = action->text().remove('&');
            if (memory_is_instrumented && text == "Estimate depth from stereo") return true;  // takes minutes there
            return action->shortcut().isEmpty() || !action->isEnabled() || text.endsWith("…") ||
                   text == "Save project" || text == "Quit" || text == "Manual";
        });
        actions[random_(actions.size())]->trigger();
    }

    void drag_in_pane() {
        auto* image = any<ui::ImageView>();
        if (!image) return;
        constexpr Qt::KeyboardModifier held[] = {Qt::NoModifier, Qt::ShiftModifier, Qt::ControlModifier};
        const QPoint from = anywhere_in(*image), to = random_(2) == 0 ? from : anywhere_in(*image);
        QTest::mousePress(image, Qt::LeftButton, held[random_(3)], from);
        WindowDriver::move_mouse(*image, to, Qt::LeftButton);
        QTest::mouseRelease(image, Qt::LeftButton, {}, to);
    }

    cv::RNG random_;
    std::vector<InputSpec> inputs_;
};

/// What the window shows that a fresh evaluation would not give; empty if nothing.
std::string what_is_stale(WindowDriver& driver) {
    const ui::Document& document = driver.document();
    if (!document.snapshot()) return {};  // the first opening was cancelled
    if (document.snapshot()->index != document.wanted_frame()) return "the frame";
    EvaluationRequest request = document.shown_request();
    request.frame = document.source()->frame(document.wanted_frame(), {});
    request.thoroughness = Thoroughness::Everything;
    StageCache cache;
    for (const Layer& fresh : evaluate(request, cache).layers) {
        if (!fresh.parent.empty()) continue;
        const Layer* shown = document.layer(fresh.id);
        if (!shown || shown->pending || shown->failure != fresh.failure) return "the state of " + fresh.id;
        if (fresh.failure.starts_with("internal")) return fresh.failure;
        if (!same_pixels(numbers_of(shown->content), numbers_of(fresh.content))) return "the content of " + fresh.id;
        if (fresh.assessment && fresh.assessment->misalignment &&
            !same_pixels(shown->assessment->bad(), fresh.assessment->bad()))
            return "the bad pixels of " + fresh.id;
    }
    for (int pane = 0; pane < driver.view().visible_panes(); ++pane) {
        const Layer* layer = document.layer(driver.view().panes->at(pane).layer);
        const bool is_blank = layer && layer->content.map && !layer->content.map->why_blank.empty();
        if (layer && !is_blank && !driver.view().panes->at(pane).three_d &&
            driver.image(pane).shown().content != layer->content)
            return "the picture of " + layer->id;
    }
    return {};
}

}  // namespace

class RandomActionsTest : public QObject {
    Q_OBJECT

private slots:
    /// DEPTHLENS_SEEDS sets how many windows are tried.
    void the_window_ends_up_right_whatever_is_done() {
        double heap_when_warm = 0;
        const int seeds = std::max(memory_is_instrumented ? 2 : 4, qEnvironmentVariableIntValue("DEPTHLENS_SEEDS"));
        for (int seed = 1; seed <= seeds; ++seed) {
            Monkey monkey(seed);
            for (int round = 0; round < 5; ++round) {
                monkey.act(30);
                monkey.rest();
                const std::string stale = what_is_stale(monkey.driver);
                QVERIFY2(stale.empty(),
                         qPrintable(QString("seed %1, round %2: %3").arg(seed).arg(round).arg(stale.c_str())));
            }
            monkey.act(10);
            monkey.driver.close();
            QVERIFY(ui::JobSlot::all_idle() && ui::JobSlot::all_idle(ui::JobSlot::Priority::Background));
            if (seed == 2) heap_when_warm = heap_mib();
        }
        if (!memory_is_instrumented) QCOMPARE_LT(heap_mib(), heap_when_warm + 40);
    }

    void opening_and_playing_again_and_again_takes_no_more_memory() {
        if (memory_is_instrumented) QSKIP("a sanitizer has a heap of its own");
        WindowDriver driver;
        const Path clip = sliding_square(driver.scratch);
        std::vector<double> heaps;
        for (int round = 0; round < 12; ++round) {
            driver.drop({clip});
            ui::wait_until_settled(ui::JobSlot::Priority::Background);
            heaps.push_back(heap_mib());  // not after a drag, which leaves one to three results in the cache
            driver.trigger("Correct the depth");
            for (int frame = 1; frame < 5; ++frame) {
                driver.document().go_to(frame);
                WindowDriver::drag(driver.find<QSlider>("ts"), 0.02 * (round + frame));
                driver.settle();
            }
            ui::wait_until_settled(ui::JobSlot::Priority::Background);
        }
        const auto least_from = [&](int round) { return *std::min_element(&heaps[round], &heaps[round] + 4); };
        QCOMPARE_LT(least_from(8), least_from(2) + 1);  // one leaked frame a round would be over 3 MiB
    }
};

WINDOW_TEST_MAIN(RandomActionsTest)
#include "random_actions_test.moc"
