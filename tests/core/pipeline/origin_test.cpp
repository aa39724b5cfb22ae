#include <QTest>

#include "core/pipeline/evaluation.h"
#include "core/pipeline/project.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;
using enum Origin;

namespace {

DepthMap row_of(DepthKind kind, const std::vector<float>& stored, double scale = 1) {
    return DepthMap::from_stored(cv::Mat1f(stored, true).t(), make_encoding(kind, scale));
}

bool are(const OriginsPtr& origins, const std::vector<Origin>& expected) {
    return std::equal(expected.begin(), expected.end(), origins->codes.begin(), origins->codes.end(),
                      [](Origin origin, uchar code) { return static_cast<uchar>(origin) == code; });
}

Step step_of(const LayerId& id, const char* method, const LayerId& input) {
    return {.id = id, .method = &method_named(method), .options = method_named(method).defaults, .input = input};
}

}  // namespace

class OriginTest : public QObject {
    Q_OBJECT

private slots:
    void each_kind_has_its_own_limit_for_an_adjustment() {
        const auto trace = [](DepthKind kind, const std::vector<float>& before, const std::vector<float>& after) {
            return trace_origins(row_of(kind, before), row_of(kind, after));
        };
        QVERIFY(are(trace(DepthKind::Disparity, {9, 9, 9, NAN, 9, NAN}, {9, 10, 7.9F, 4, NAN, NAN}),
                    {Kept, Adjusted, Replaced, Filled, Missing, Missing}));
        QVERIFY(are(trace(DepthKind::Depth, {2, 2, 20, 20}, {2.09F, 2.11F, 19.1F, 18.9F}),
                    {Adjusted, Replaced, Adjusted, Replaced}));
        // The span is 200.
        QVERIFY(are(trace(DepthKind::Level, {20, 20, 220}, {25.9F, 26.1F, 220}), {Adjusted, Replaced, Kept}));
    }

    void a_value_that_is_stored_in_finer_steps_is_kept() {
        QVERIFY(are(trace_origins(row_of(DepthKind::Level, {7.3F, 100, 200}),
                                  row_of(DepthKind::Level, {7.3F * 257, 100 * 257, 200 * 257 + 1}, 257)),
                    {Kept, Kept, Adjusted}));
    }

    void a_pixel_keeps_its_most_invented_origin() {
        const DepthMap first = row_of(DepthKind::Disparity, {NAN, 5, 5, 5, NAN}),
                       second = row_of(DepthKind::Disparity, {5, 9, 5.5F, 5, 5}),
                       third = row_of(DepthKind::Disparity, {9, 9.5F, 9, 5, NAN});
        QVERIFY(are(trace_origins(second, third, trace_origins(first, second).get()),
                    {Filled, Replaced, Replaced, Kept, Missing}));
    }

    void every_refining_method_gets_a_layer_and_a_chain_remembers_the_filling() {
        const cv::Rect hole(20, 20, 10, 8);
        View view = layered_view(0);
        cv::Mat1f stored = view.depth->stored.clone();
        stored(hole) = 0;
        view.depth = std::make_shared<DepthMap>(DepthMap::from_stored(stored, view.depth->encoding));
        EvaluationRequest request{std::make_shared<Frame>(pair_of(view, layered_view(1)))};
        request.recipe.steps = {step_of("filled", "fill", depth_layer), step_of("other", "distort", "filled")};
        for (const Method* method : methods_of(MethodGroup::Refine))
            request.recipe.steps.push_back(step_of(std::string(method->id), std::string(method->id).c_str(), "filled"));
        StageCache cache;
        const Snapshot snapshot = evaluate(request, cache);
        QVERIFY(!snapshot.find("depth/origin") && !snapshot.find("other/origin"));
        for (const Method* method : methods_of(MethodGroup::Refine)) {
            const Layer* layer = snapshot.find(std::string(method->id) + "/origin");
            QVERIFY2(layer && layer->content.is_origin_map(), std::string(method->id).c_str());
            QCOMPARE(cv::countNonZero(layer->content.map->values == 4), hole.area());
            QCOMPARE(origin_at(*layer->content.map, hole.tl()), Filled);
        }
    }

    void the_overlay_is_saved_and_leaves_other_projects_as_they_were() {
        Project project{.input = {.demo = "stereo"}};
        const std::string plain = project_to_json(project, {});
        QVERIFY(plain.find("\"origin\"") == std::string::npos);
        QVERIFY(!project_from_json(plain, {}).layout.overlays[Overlay::Origin].shown);
        project.layout.overlays[Overlay::Origin] = {true, 0.5};
        QVERIFY(project_from_json(project_to_json(project, {}), {}).layout.overlays == project.layout.overlays);
    }
};

QTEST_GUILESS_MAIN(OriginTest)
#include "origin_test.moc"
