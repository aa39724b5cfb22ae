#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/methods/coding/depth_round_trip.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/open_input.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

DepthRoundTrip coded(const DepthMap& depth, const DepthCodingOptions& options) {
    return {std::vector<DepthPtr>{std::make_shared<DepthMap>(depth)}, depth, options};
}

double figure(const MethodResult& result, std::string_view key) {
    return std::find_if(result.figures.begin(), result.figures.end(), [&](const Figure& f) { return f.key == key; })
        ->value;
}

}  // namespace

class RoundTripTest : public QObject {
    Q_OBJECT

private slots:
    void every_codec_keeps_the_full_range_at_any_size() {
        for (const VideoStandard standard : {VideoStandard::Hevc, VideoStandard::H264}) {
            for (const bool ten_bits : {false, true}) {
                for (const cv::Size size : {cv::Size(1, 1), {67, 3}, {2, 131}, {97, 71}}) {
                    cv::Mat1b levels(size, 255);
                    levels({0, 0, size.width / 2, size.height}) = 0;
                    const DepthMap back =
                        coded(depth_of(levels), {.qp = 4, .standard = standard, .ten_bits = ten_bits}).decoded(0);
                    QVERIFY(back.size() == size && cv::norm(back.stored, cv::Mat1f(levels), cv::NORM_INF) <= 1);
                }
            }
        }
    }

    void the_error_follows_the_quantisers_step() {
        // QP 22 is a step of 8. On noise that is far larger, the error is near step / sqrt(12), plus the dead zone's.
        const DepthMap depth = depth_of(noise({128, 128}, CV_8U, 30, 226));
        for (const VideoStandard standard : {VideoStandard::Hevc, VideoStandard::H264}) {
            for (const bool ten_bits : {false, true}) {
                const double rms =
                    cv::norm(coded(depth, {.qp = 22, .standard = standard, .ten_bits = ten_bits}).decoded(0).stored,
                             depth.stored) /
                    128;
                QVERIFY2(rms > 2.1 && rms < 3.6, qPrintable(QString::number(rms)));
            }
        }
    }

    void the_bits_are_the_pictures_and_no_banner() {
        for (const VideoStandard standard : {VideoStandard::Hevc, VideoStandard::H264}) {
            const DepthRoundTrip flat = coded(depth_of(cv::Mat1b(64, 64, 128)), {.standard = standard});
            QCOMPARE(flat.bits(0), 8.0 * static_cast<double>(bytes_of(flat.stream())));
            QVERIFY(flat.bits(0) < 8 * 150);
        }
    }

    void metres_come_back_as_metres_without_holes() {
        cv::Mat1w millimetres(square_frame, 4000);
        millimetres(square) = 800;
        millimetres({10, 10, 20, 20}) = 0;
        const DepthMap back =
            coded(depth_of(millimetres, make_encoding(DepthKind::Depth, 1000, 16)), {.qp = 10}).decoded(0);
        QVERIFY(std::abs(back.value_at({160, 120}) - 0.8) < 0.005 && std::abs(back.value_at({20, 20}) - 4) < 0.08);
        QCOMPARE(cv::countNonZero(back.valid), square_frame.area());
    }

    void a_law_favours_near_things_unless_the_rule_switches_it_off() {
        cv::Mat1b levels = noise({128, 64}, CV_8U, 10, 60);
        levels.colRange(64, 128) += 190;
        const auto errors = [&](DepthLaw law) {
            const cv::Mat1f error =
                coded(depth_of(levels), {.qp = 22, .law = law}).decoded(0).stored - cv::Mat1f(levels);
            return cv::norm(error.colRange(64, 128)) / cv::norm(error.colRange(0, 64));
        };
        // The law's slope is 0.52 at level 35, and 1.76 at 225.
        QVERIFY(std::abs(errors(DepthLaw::Linear) - 1) < 0.1 &&
                std::abs(errors(DepthLaw::Exponential) - 0.52 / 1.76) < 0.08);
        for (const int level : {99, 100})
            QCOMPARE(coded(depth_of(cv::Mat1b(8, 8, level)), {.law = DepthLaw::Power, .law_only_when_near = true})
                         .is_nonlinear(),
                     level == 100);
    }

    void gamma_follows_the_qp_unless_it_is_given() {
        QCOMPARE((DepthCodingOptions{.qp = 25, .law = DepthLaw::Power}.curve().parameter), 1.3);
        QCOMPARE((DepthCodingOptions{.qp = 45, .law = DepthLaw::Power}.curve().parameter), 1.6);
        QCOMPARE((DepthCodingOptions{.qp = 45, .law = DepthLaw::Power, .gamma = 1.3}.curve().parameter), 1.3);
    }

    void the_codecs_own_psnr_hides_what_bending_back_adds() {
        // The law's slope is 0.52 at level 35, so an error in the samples nearly doubles in the levels.
        const DepthMap depth = depth_of(noise({128, 128}, CV_8U, 10, 60));
        const auto hidden = [&](DepthLaw law) {
            const DepthRoundTrip trip = coded(depth, {.qp = 22, .law = law});
            return trip.sample_psnr(0) - cv::PSNR(trip.decoded(0).stored, depth.stored);
        };
        QVERIFY(std::abs(hidden(DepthLaw::Linear)) < 1e-3);
        QVERIFY(std::abs(hidden(DepthLaw::Exponential) + 20 * std::log10(0.52)) < 0.3);
    }

    void a_picked_frame_is_not_given_its_result_in_the_whole_recording() {
        const Scratch scratch;
        const auto picked = open_input({.depth = sliding_square(scratch) / "depth", .frames = {1, 4}});
        const PlaceInWhole whole = picked->place_in_whole(0).value();
        Step step{.id = "result1", .method = &method_named("code"), .options = method_named("code").defaults};
        step.options.parse("prediction", "inter");
        const FramePtr frame = picked->frame(0, {});
        StageCache cache;
        const double predicted =
            figure(*result_of(step, {.frame = frame, .source = whole.source, .index = whole.index}, cache), "bits");
        QVERIFY(figure(*result_of(step, {.frame = frame, .source = picked}, cache), "bits") > 2 * predicted);
    }

    void predicted_frames_are_cheap_and_the_same_in_any_order() {
        const Scratch scratch;
        const auto source = open_input({.depth = sliding_square(scratch) / "depth"});
        Step step{.id = "result1", .method = &method_named("code"), .options = method_named("code").defaults};
        step.options.parse("prediction", "inter");
        step.options.set("period", 3);
        step.options.set("qp", 20);
        const auto result_at = [&](int index, StageCache& cache) {
            return result_of(step, {.frame = source->frame(index, {}), .source = source, .index = index}, cache);
        };
        StageCache shared;
        std::vector<double> bits;
        for (int index = 0; index < 5; ++index) {
            StageCache fresh;
            const MethodResultPtr result = result_at(index, shared);
            QVERIFY(same_pixels(result->content.depth->stored, result_at(index, fresh)->content.depth->stored));
            QVERIFY(cv::norm(result->content.depth->stored, cv::Mat1f(square_levels({index, 0})), cv::NORM_INF) < 60);
            bits.push_back(figure(*result, "bits"));
        }
        QVERIFY(std::max({bits[1], bits[2], bits[4]}) < std::min(bits[0], bits[3]) / 2);
    }
};

QTEST_APPLESS_MAIN(RoundTripTest)
#include "round_trip_test.moc"
