#include <semaphore>

#include "core/pipeline/catalogue.h"
#include "tests/support/memory.h"
#include "tests/support/window_driver.h"
#include "ui/widgets/banner.h"

using namespace depthlens;
using namespace depthlens::test;
using ui::JobSlot;

class JobsTest : public QObject {
    Q_OBJECT

private slots:
    void nothing_of_a_superseded_job_arrives() {
        JobSlot slot;
        cv::RNG random(1);
        int newest = 0, arrived = 0, stale = 0;
        while (newest < 2000) {
            slot.start([&, number = ++newest](const JobSlot::Job& job) {
                job.context.report(0.5);
                job.deliver([&, number] { (number == newest ? arrived : stale) = number; });
            });
            if (random(4) == 0) std::this_thread::yield();
            if (random(3) == 0) QCoreApplication::processEvents();
        }
        QTRY_VERIFY(!slot.busy());
        QCOMPARE(arrived, 2000);
        QCOMPARE(stale, 0);
    }

    void a_slot_that_goes_stops_its_job_and_delivers_nothing() {
        std::binary_semaphore started(0);
        bool was_stopped = false, delivered = false;
        {
            JobSlot slot;
            slot.start([&](const JobSlot::Job& job) {
                job.deliver([&] { delivered = true; });
                started.release();
                while (!job.context.stop.stop_requested()) std::this_thread::yield();
                was_stopped = true;
            });
            started.acquire();
        }
        QCoreApplication::processEvents();
        QVERIFY(was_stopped && !delivered && JobSlot::all_idle());
    }

    void a_job_without_memory_says_so_and_the_window_goes_on() {
        if (memory_is_instrumented) QSKIP("a sanitizer does not run under a memory cap");
        WindowDriver driver;
        driver.open_shifted_square();
        const Path giant = driver.scratch.image("giant/depth.png", cv::Mat1b(16000, 16000, 9));
        const Path large = driver.scratch.image("large/depth.png", cv::repeat(square_levels(), 25, 20));
        const MemoryCap cap(2048);

        driver.document().open({.texture = giant, .depth = giant});
        driver.settle();
        QVERIFY2(driver.window().banner().message().contains("not enough memory"),
                 qPrintable(driver.window().banner().message()));
        QCOMPARE(driver.document().snapshot()->frame->size(), square_frame);

        driver.document().open({.depth = large});
        driver.settle();
        OptionValues hungry = method_named("tsf3").defaults;
        hungry.parse("solver", "sparse");
        driver.document().edit("filter", [&](Recipe& recipe) {
            recipe.apply({.method = &method_named("tsf3"), .options = hungry}, {depth_layer});
        });
        driver.settle();
        const std::string failure = driver.document().layer(driver.document().recipe().steps[0].id)->failure;
        QVERIFY2(failure.find("not enough memory") != std::string::npos, failure.c_str());

        driver.document().set_recipe({});
        driver.open_shifted_square();
        QVERIFY(driver.pixels_in(1) > 100);
    }
};

WINDOW_TEST_MAIN(JobsTest)
#include "jobs_test.moc"
