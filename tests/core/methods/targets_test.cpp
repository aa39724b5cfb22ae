#include <QTest>

#include <hwy/targets.h>

#include <cmath>

#include "core/methods/alignment/fit_kernels.h"
#include "tests/support/kernel_results.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class TargetsTest : public QObject {
    Q_OBJECT

private slots:
    void every_instruction_set_of_this_processor_gives_the_same() {
        const KernelResults best = kernel_results();
        for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            qInfo("%s", hwy::TargetName(target));
            for (const auto& [family, results] : kernel_results()) QVERIFY2(results == best.at(family), family.c_str());
        }
        hwy::SetSupportedTargetsForTest(0);
    }

    void window_sums_are_rounded_weighted_sums() {
        const cv::Mat1s values = noise({200, 1}, CV_16S, -28000, 28000);
        const std::vector<EvidenceWindow> windows{{&values(8), 20000}, {&values(95), 12000}};
        std::array<int16_t, window_width> sums{};
        add_windows(windows, 0, 1, window_width, sums.data());
        for (int i = 0; i < window_width; ++i)
            QVERIFY(std::abs(sums[i] - (values(8 + i) * 20000.0 + values(95 + i) * 12000.0) / 32768) <= 1);
    }
};

QTEST_GUILESS_MAIN(TargetsTest)
#include "targets_test.moc"
