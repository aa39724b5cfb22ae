#include <QTest>

#include "core/methods/misalignment/inspection.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class InspectionTest : public QObject {
    Q_OBJECT

private slots:
    void moving_ts_keeps_the_edges_and_moving_sigma_does_not() {
        const FramePtr frame = frame_of(square_texture(), depth_of(square_levels({4, 0})));
        StageCache cache;
        const auto edges = [&](const BprOptions& options) {
            return inspect(*frame, frame->first().depth, options, cache)->misalignment->coarse.targets;
        };
        const EdgesPtr first = edges({});
        QVERIFY(edges({.threshold = 0.5}) == first);
        QVERIFY(edges({.sigma = 2}) != first);
    }

    void the_cache_lets_go_of_what_was_made_from_a_closed_input() {
        StageCache cache;
        auto input = std::make_shared<int>(1);
        const std::weak_ptr<const int> result =
            cache.get<int>({"a", {input}, {}}, [] { return std::make_shared<int>(2); });
        QVERIFY(!result.expired());
        input.reset();
        cache.get<int>({"b", {}, {}}, [] { return std::make_shared<int>(3); });
        QVERIFY(result.expired());
    }

    void a_stopped_job_throws() {
        const FramePtr frame = frame_of(square_texture(), depth_of(square_levels()));
        StageCache cache;
        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, inspect(*frame, frame->first().depth, {}, cache, {stop.get_token()}));
    }

    void options_are_checked_and_lmin_pushes_lmax() {
        OptionValues values = bpr_option_table().values();
        values.drag("lmin", 40);
        QCOMPARE(values.get("lmax"), 40.0);
        values.drag("lmax", 10);
        QCOMPARE(values.get("lmin"), 10.0);
        QVERIFY(refusal_of([] { bpr_option_table().validate({.window = 14}); }).contains("--window is 14"));
        QVERIFY(refusal_of([] { bpr_option_table().validate({.min_length = 31}); }).contains("must not exceed --lmax"));
        QVERIFY(refusal_of([] { bpr_option_table().validate({.threshold = NAN}); }).contains("--ts"));
    }
};

QTEST_APPLESS_MAIN(InspectionTest)
#include "inspection_test.moc"
