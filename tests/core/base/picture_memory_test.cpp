#include "core/base/picture_memory.h"

#include <QTest>
#include <opencv2/core.hpp>

#include <array>

#include "tests/support/memory.h"

using namespace depthlens;

class PictureMemoryTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
#ifndef __linux__
        QSKIP("Only Linux has our allocator.");
#endif
        if (test::memory_is_instrumented) QSKIP("A sanitizer keeps the system's allocator.");
        use_fast_picture_memory();
    }

    void init() {
        release_spare_picture_memory();
    }

    void a_freed_picture_holds_smaller_ones_and_then_a_large_one_again() {
        constexpr ptrdiff_t third = 4 << 20;
        const uchar* start = cv::Mat1b(3, third).data;
        std::array<cv::Mat1b, 3> parts;
        for (int i = 0; i < 3; ++i) {
            parts[i].create(1, third);
            QCOMPARE(parts[i].data - start, i * third);
        }
        parts[0] = 7;
        for (const int i : {0, 2, 1}) parts[i].release();
        const cv::Mat1b whole(3, third);
        QCOMPARE(whole.data - start, 0);
        QCOMPARE(whole(0, 0), 7);  // a fresh page at the same address would hold 0
    }

    void pictures_never_share_memory() {
        cv::RNG random(1);
        std::array<cv::Mat1b, 16> pictures;
        for (int step = 0; step < 600; ++step) {
            const int i = random.uniform(0, static_cast<int>(pictures.size()));
            if (!pictures[i].empty())
                QCOMPARE(cv::norm(pictures[i], cv::NORM_L1), (i + 1.0) * pictures[i].size().area());
            pictures[i].release();
            if (step % 100 == 99) release_spare_picture_memory();
            pictures[i] = cv::Mat1b(random.uniform(500, 12'000), 1001, static_cast<uchar>(i + 1));
        }
    }
};

QTEST_APPLESS_MAIN(PictureMemoryTest)
#include "picture_memory_test.moc"
