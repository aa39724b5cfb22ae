#include "core/methods/diagnosis/verdict.h"

#include <QTest>
#include <opencv2/imgproc.hpp>

#include <set>

#include "core/base/stage_cache.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/open_input.h"
#include "core/pipeline/remedies.h"
#include "tests/support/blocks.h"

using namespace depthlens;
using namespace depthlens::test;
using enum FindingKind;

namespace {

Verdict verdict_on(const cv::Mat1f& disparity, const Texture& texture = blocks_texture()) {
    StageCache cache;
    return *verdict_of(depth_layer, {.frame = frame_of(texture, disparity_map(disparity))}, cache);
}

cv::Mat1f with_fault(FindingKind kind, const cv::Mat1f& exact = blocks_disparity()) {
    cv::Mat1f map = exact.clone(), grain(map.size());
    cv::RNG random(3);
    if (kind == Offset) map = blocks_disparity({.shift = {8, -6}});
    if (kind == Mismatch) cv::flip(exact, map, 0);
    if (kind == Fattening) cv::dilate(exact, map, cv::getStructuringElement(cv::MORPH_ELLIPSE, {9, 9}));
    if (kind == SoftEdges) cv::GaussianBlur(exact, map, {}, 2);
    if (kind == Holes) map.rowRange(0, 90) = NAN;
    if (kind == Noise) random.fill(grain, cv::RNG::NORMAL, 0, 0.8), map += grain;
    for (int i = 0; kind == Outliers && i < 300; ++i)
        map(cv::Rect(cv::Point{random.uniform(0, 477), random.uniform(0, 357)}, cv::Size(3, 3))) = 80;
    if (kind == Terraces) map = cv::Mat1f(cv::Mat1i(exact / 3)) * 3;
    return map;
}

std::set<FindingKind> faults_of(const Verdict& verdict) {
    std::set<FindingKind> kinds;
    for (const Finding& finding : verdict.findings) {
        if (finding.severity == Severity::Fault) kinds.insert(finding.kind);
    }
    return kinds;
}

}  // namespace

class VerdictTest : public QObject {
    Q_OBJECT

private slots:
    void a_true_map_is_accused_of_nothing() {
        const Verdict verdict = verdict_on(blocks_disparity());
        QVERIFY(verdict.findings.empty() && verdict.is_sound() && verdict.wrong_share < 0.02);
    }

    void each_fault_is_named_alone_with_its_size_and_place_data() {
        QTest::addColumn<FindingKind>("kind");
        QTest::addColumn<double>("size");
        QTest::newRow("offset") << Offset << 10.0;
        QTest::newRow("fattening") << Fattening << 4.0;
        QTest::newRow("soft edges") << SoftEdges << 2 * std::sqrt(2 * CV_PI);  // a Gaussian's area over its peak
        QTest::newRow("holes") << Holes << 0.25;
        QTest::newRow("noise") << Noise << 0.8;
        QTest::newRow("outliers") << Outliers << 300.0 * 9 / blocks_frame.area();
        QTest::newRow("terraces") << Terraces << 3.0;
    }

    void each_fault_is_named_alone_with_its_size_and_place() {
        QFETCH(const FindingKind, kind);
        QFETCH(const double, size);
        const Verdict verdict = verdict_on(with_fault(kind));
        QVERIFY(faults_of(verdict) == std::set{kind});
        const Finding& finding = verdict.findings[0];
        QCOMPARE_LT(std::abs(finding.size / size - 1), 0.2);
        QVERIFY(finding.where(cv::Point(finding.example)));
    }

    void the_remedies_leave_the_map_nearer_the_truth() {
        for (const FindingKind kind : {Offset, Mismatch, Fattening, SoftEdges, Noise, Outliers, Terraces}) {
            StageCache cache;
            EvaluationRequest request{.frame = frame_of(blocks_texture(), disparity_map(with_fault(kind)))};
            const LayerId mended = mend_all(request.recipe, depth_layer, *verdict_of(depth_layer, request, cache));
            const double before = share_wrong(*request.frame->first().depth),
                         after = share_wrong(*content_of(mended, request, cache).depth);
            QVERIFY2(after < 0.6 * before,
                     qPrintable(QString("%1: %2 to %3").arg(static_cast<int>(kind)).arg(before).arg(after)));
        }
    }

    void several_faults_are_told_apart_and_registration_is_the_first_remedy() {
        const Verdict verdict = verdict_on(with_fault(Holes, with_fault(Noise, with_fault(Offset))));
        QVERIFY(faults_of(verdict) == (std::set{Offset, Holes, Noise}));
        QVERIFY(verdict.remedies().size() == 3 && verdict.remedies()[0].method == "align");
    }

    void the_share_follows_the_true_error_at_any_size() {
        for (const double shift : {3.0, 10.0, 30.0}) {
            const cv::Mat1f map = blocks_disparity({.shift = {shift, 0}});
            const double truth = share_wrong(disparity_map(map)), share = verdict_on(map).wrong_share;
            QCOMPARE_LT(std::abs(share / truth - 1), 0.25);
            cv::Mat large_map, large_texture;
            cv::resize(map, large_map, {}, 3, 3, cv::INTER_NEAREST_EXACT);
            cv::resize(blocks_texture(), large_texture, {}, 3, 3, cv::INTER_CUBIC);
            QCOMPARE_LT(std::abs(verdict_on(large_map, large_texture).wrong_share / share - 1), 0.2);
        }
    }

    void without_edges_or_values_it_cannot_tell() {
        QCOMPARE(verdict_on(cv::Mat1f(blocks_frame, 9.F)).headline(), "Cannot tell");
        cv::Mat1f sparse = blocks_disparity();
        sparse.setTo(NAN, noise(blocks_frame, CV_8U, 0, 100) > 3);
        QCOMPARE(verdict_on(sparse).headline(), "Cannot tell");
        const Verdict empty = verdict_on(cv::Mat1f(blocks_frame, NAN));
        QVERIFY(empty.headline() == "Cannot tell" && std::isnan(empty.wrong_share) && empty.remedies().empty());
    }

    void flicker_shows_only_where_the_depth_changes_under_a_still_picture() {
        for (const double jump : {0.0, 2.0}) {
            const FramePtr now = frame_of(blocks_texture(), disparity_map(blocks_disparity()));
            cv::Mat1f changed = blocks_disparity();
            changed.rowRange(0, 72) += jump;
            const FramePtr next = frame_of(blocks_texture(), disparity_map(changed));
            StageCache cache;
            const OptionValues detection;
            const VerdictPtr verdict =
                diagnose({*now, now->first().depth, detection, cache, [&](int offset) {
                              return offset == 1 ? std::optional(FrameDepth{next, next->first().depth}) : std::nullopt;
                          }});
            QCOMPARE(faults_of(*verdict).contains(Flicker), jump > 0);
            if (jump > 0) QCOMPARE(verdict->findings[0].size, 0.2);
        }
    }

    void a_glance_names_the_faults_of_the_frame() {
        for (const FindingKind kind : {Fattening, SoftEdges, Holes, Noise, Outliers, Terraces}) {
            StageCache cache;
            const FramePtr frame = frame_of(blocks_texture(), disparity_map(with_fault(kind)));
            QVERIFY(faults_of(*verdict_of(depth_layer, {.frame = frame}, cache, {}, Care::Glance)) == std::set{kind});
        }
    }

    void a_glance_follows_the_offset_of_its_sequence() {
        const Scratch scratch;
        const FrameSourcePtr clip = open_input(discover({blocks_clip(scratch, 4, {20, 0}, 0)}));
        StageCache cache;
        const VerdictPtr verdict =
            verdict_of(depth_layer, {.frame = clip->frame(2, {}), .source = clip, .index = 2}, cache, {}, Care::Glance);
        QVERIFY(faults_of(*verdict) == std::set{Offset});
        const double truth =
            share_wrong(disparity_map(blocks_disparity({.shift = {20, 0}, .time = 2})), blocks_disparity({.time = 2}));
        QCOMPARE_LT(std::abs(verdict->wrong_share / truth - 1), 0.25);
    }
};

QTEST_GUILESS_MAIN(VerdictTest)
#include "verdict_test.moc"
