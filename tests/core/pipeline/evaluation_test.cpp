#include <QTest>

#include "core/pipeline/catalogue.h"
#include "core/pipeline/evaluation.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

LayerId apply(Recipe& recipe, std::string_view method, const LayerId& input) {
    return recipe.apply({.method = &method_named(method), .options = method_named(method).defaults}, {input}).front();
}

}  // namespace

class EvaluationTest : public QObject {
    Q_OBJECT

private slots:
    void the_live_step_is_replaced_until_it_is_pinned_or_chained_onto() {
        Recipe recipe;
        const LayerId first = apply(recipe, "fill", depth_layer);
        QCOMPARE(apply(recipe, "jbf", depth_layer), first);
        const LayerId second = apply(recipe, "tsf1", first);
        QVERIFY(second != first && recipe.step(first)->pinned());
        recipe.remove(first);
        QVERIFY(recipe.steps.empty());
    }

    void a_step_always_follows_its_input() {
        Recipe recipe;
        const LayerId first = apply(recipe, "fill", depth_layer);
        recipe.pin(first);
        const LayerId second = apply(recipe, "tsf1", depth_layer);
        recipe.unpin(first);
        QCOMPARE(apply(recipe, "fill", second), first);
        QCOMPARE(recipe.steps.front().id, second);
    }

    void a_pinned_result_ignores_the_detectors_sliders() {
        EvaluationRequest request{frame_of(square_texture(), depth_of(square_levels({4, 0})))};
        const LayerId pinned = apply(request.recipe, "jbf", depth_layer);
        request.recipe.pin(pinned);
        const LayerId live = apply(request.recipe, "jbf", depth_layer);
        request.recipe.detection().set("ts", 1);
        StageCache cache;
        const Snapshot snapshot = evaluate(request, cache);
        const cv::Mat1f& input = request.frame->first().depth->stored;
        QVERIFY(same_pixels(snapshot.find(live)->content.depth->stored, input));
        QVERIFY(!same_pixels(snapshot.find(pinned)->content.depth->stored, input));
    }

    void a_step_that_fails_says_why_and_the_rest_go_on() {
        EvaluationRequest request{std::make_shared<Frame>(
            Frame{.views = {{.depth = std::make_shared<DepthMap>(depth_of(square_levels()))}}})};
        const LayerId failing = apply(request.recipe, "jbf", depth_layer);
        request.recipe.pin(failing);
        const LayerId working = apply(request.recipe, "tsf3", depth_layer);
        StageCache cache;
        const Snapshot snapshot = evaluate(request, cache);
        QVERIFY(snapshot.find(failing)->failure.find("colour image") != std::string::npos);
        QVERIFY(snapshot.find(working)->content.depth);
    }
};

QTEST_APPLESS_MAIN(EvaluationTest)
#include "evaluation_test.moc"
