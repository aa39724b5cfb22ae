#include "core/base/both_at_once.h"

#include <QTest>
#include <opencv2/core/utility.hpp>

#include <latch>
#include <thread>

using namespace depthlens;

class BothAtOnceTest : public QObject {
    Q_OBJECT

private slots:
    void init() { cv::setNumThreads(2); }

    void one_other_thread_serves_every_call() {
        thread_local int calls_in_this_thread = 0;
        for (int call = 1; call <= 50; ++call) {
            std::latch both_have_started(2);
            const auto count = [&] {
                both_have_started.arrive_and_wait();
                return ++calls_in_this_thread;
            };
            QCOMPARE(both_at_once(count, count), std::pair(call, call));
        }
    }

    void with_one_thread_the_caller_does_both() {
        cv::setNumThreads(1);
        const auto [first, second] = both_at_once(std::this_thread::get_id, std::this_thread::get_id);
        QVERIFY(first == std::this_thread::get_id() && second == first);
    }

    void calls_may_nest() {
        const auto sum = [] {
            const auto [first, second] = both_at_once([] { return 1; }, [] { return 2; });
            return first + second;
        };
        for (int call = 0; call < 200; ++call) QCOMPARE(both_at_once(sum, sum), std::pair(3, 3));
    }

    void a_failure_arrives_after_both_have_ended() {
        int ended = 0;
        const auto fail = []() -> int { throw std::range_error("failed"); };
        const auto work = [&] { return ++ended; };
        QVERIFY_THROWS_EXCEPTION(std::range_error, both_at_once(fail, work));
        QCOMPARE(ended, 1);
        QVERIFY_THROWS_EXCEPTION(std::range_error, both_at_once(work, fail));
        QCOMPARE(ended, 2);
    }
};

QTEST_APPLESS_MAIN(BothAtOnceTest)
#include "both_at_once_test.moc"
