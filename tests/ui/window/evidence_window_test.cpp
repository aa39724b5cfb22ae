#include <QRadioButton>
#include <QTest>

#include "core/pipeline/evaluation.h"
#include "tests/support/window_driver.h"
#include "ui/panels/method_panel.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace depthlens::ui;

class EvidenceWindowTest : public QObject {
    Q_OBJECT

private slots:
    void the_window_says_what_was_used_and_lets_it_be_switched_off() {
        WindowDriver driver;
        driver.document().open(three_view_files(driver.scratch, 3));
        driver.settle();
        driver.find<QRadioButton>("verified").click();
        driver.settle();
        QCOMPARE(driver.text_of("evidence"),
                 "Evidence: the colour image, the second view and 2 neighbouring frames (by optical flow).");

        driver.window().method_panel(MethodGroup::Refine);
        driver.choose("method", "auto");
        QVERIFY(driver.text_of("remarks").contains("the second view"));
        driver.choose("use-second-view", "no");
        QCOMPARE(driver.text_of("remarks"), "Evidence: the colour image and 2 neighbouring frames (by optical flow).");
    }

    void the_one_view_result_comes_first() {
        Recipe recipe;
        const LayerId id =
            recipe.apply({.method = &method_named("auto"), .options = method_named("auto").defaults}, {depth_layer})[0];
        EvaluationRequest request{std::make_shared<Frame>(pair_of(layered_view(0), layered_view(1))), recipe};
        std::vector<std::string> shown;
        request.on_partial = [&](const Snapshot& partial) {
            const Layer& layer = *partial.find(id);
            if (layer.result) shown.push_back(layer.result->evidence->keys() + (layer.pending ? ", pending" : ""));
        };
        StageCache cache;
        const auto whole = std::make_shared<Snapshot>(evaluate(request, cache));
        QCOMPARE(shown.at(0), "colour, pending");
        QCOMPARE(whole->find(id)->result->evidence->keys(), "colour, second-view");

        // While a slider moves, the better result stays in view.
        shown.clear();
        request.previous = whole;
        request.recipe.steps[0].options.set("strength", 0.7);
        evaluate(request, cache);
        QCOMPARE(shown.at(0), "colour, second-view, pending");
    }
};

WINDOW_TEST_MAIN(EvidenceWindowTest)
#include "evidence_window_test.moc"
