#include <QTest>

#include "core/io/sources/frame_list.h"
#include "core/methods/coding/bjontegaard.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/open_input.h"
#include "core/studies/rate/denoising_rate_study.h"
#include "core/studies/rate/depth_rate_study.h"
#include "core/studies/rate/multiview_rate_study.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class RateTest : public QObject {
    Q_OBJECT

private slots:
    void bjontegaard_finds_a_known_shift() {
        // 6 dB for each doubling, so 0.7 of the rate is worth 6 log2(1 / 0.7) dB.
        const auto line = [](double factor, const std::vector<double>& rates) {
            std::vector<cv::Point2d> points;
            for (const double rate : rates) points.emplace_back(rate * factor, 6 * std::log2(rate));
            return points;
        };
        const auto anchor = line(1, {100, 200, 400, 800}), cheaper = line(0.7, {900, 130, 333, 520, 170});
        QCOMPARE(bd_rate(anchor, cheaper), -0.3);
        QCOMPARE(bd_quality(anchor, cheaper), 6 * std::log2(1 / 0.7));
        QCOMPARE(bd_rate(cheaper, anchor), 1 / 0.7 - 1);
        QVERIFY(std::isnan(bd_rate(anchor, line(1, {1000, 2000}))) && std::isnan(bd_quality(anchor, line(1, {300}))));
    }

    void bjontegaard_integrates_a_bent_curve() {
        // With t the log rate, the curves differ by t^2 / 4, whose mean from 1 to 5 is 31 / 12.
        std::vector<cv::Point2d> straight, bent;
        for (int t = 1; t <= 5; ++t) {
            straight.emplace_back(std::exp(t), 3.0 * t);
            bent.emplace_back(std::exp(t), 3.0 * t + t * t / 4.0);
        }
        QVERIFY(std::abs(bd_quality(straight, bent) - 31.0 / 12) < 1e-3);
    }

    void a_higher_qp_takes_fewer_bits_and_the_filter_none() {
        const RateStudy study =
            study_depth_coding(*some_frames(open_input({.demo = "multiview"}), {0, 0}),
                               {.qps = {31, 37, 43}, .variants = {{}, {.filter = PostFilter::Tsf3}}});
        const std::vector<RatePoint>&plain = study.curves[0].points, &filtered = study.curves[1].points;
        for (size_t i = 1; i < plain.size(); ++i) {
            QVERIFY(plain[i].bits.value() < plain[i - 1].bits.value());
            QVERIFY(plain[i].score(RateMetric::DepthPsnr).value() < plain[i - 1].score(RateMetric::DepthPsnr).value());
            QCOMPARE(filtered[i].bits.value(), plain[i].bits.value());
        }
        QVERIFY(study.gain_of(study.curves[1], RateMetric::ViewPsnr).quality > 0);
        QVERIFY(study.csv().starts_with(
            "variant,qp,bits_per_frame,kbit_per_second,view_psnr,depth_psnr,bpr_all,vqm,sample_psnr\nplain,31,"));
    }

    void denoising_saves_the_bits_that_flicker_costs() {
        const Scratch scratch;
        DenoisingStudyRequest request{
            .stereo = {.method = &method_named("wta"), .options = method_named("wta").defaults},
            .qps = {25, 32, 39},
            .denoisers = {"none", "none", "mcnrr"}};
        request.stereo.options.set("max-disparity", 24);
        request.stereo.options.set("block", 5);
        const FrameSourcePtr source = open_input(three_view_files(scratch, 5, 8));
        const RateStudy study = study_denoising(source, request);
        QCOMPARE(study.gain_of(study.curves[1], RateMetric::ViewPsnr).rate, 0.0);
        QVERIFY(study.gain_of(study.curves[2], RateMetric::ViewPsnr).rate < -0.1);
        QVERIFY(study.curves[2].points[0].bits.value() < 0.9 * study.curves[0].points[0].bits.value());
        // Both cameras' noise stays in the view: the colours are the original ones, and luma has 0.67 of their sigma.
        QVERIFY(study.curves[2].points[0].score(RateMetric::CapturedPsnr).value() <
                20 * std::log10(255 / (8 * 0.67 * std::sqrt(2))));
        QVERIFY(refusal_of([&] { study_denoising(some_frames(source, {0, 0}), request); }).contains("two frames"));
    }

    void views_that_nearly_repeat_each_other_cost_far_less_than_simulcast() {
        const Scratch scratch;
        const RateStudy study =
            study_multiview_coding(*open_input(three_view_files(scratch, 1)),
                                   {.qps = {28, 34, 40}, .variants = {"simulcast", "disoccluded+sharpen"}});
        // The base view is a third of simulcast, and the side views add a fifteenth of their pixels.
        const double share = study.curves[1].points[0].bits.value() / study.curves[0].points[0].bits.value();
        QVERIFY2(share > 1 / 3.0 && share < 0.55, qPrintable(QString::number(share)));
        QVERIFY(study.gain_of(study.curves[1], RateMetric::ViewPsnr).rate < -0.3);
    }
};

QTEST_APPLESS_MAIN(RateTest)
#include "rate_test.moc"
