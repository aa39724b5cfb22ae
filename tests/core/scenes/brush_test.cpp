#include "core/scenes/damage/brush.h"

#include <QTest>

#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

DepthMap with(const Stroke& stroke) {
    return painted(depth_of(square_levels()), {&stroke, 1});
}

int first_near_column(const DepthMap& depth, int y) {
    int x = 0;
    while (depth.stored(y, x) < 100) ++x;
    return x;
}

}  // namespace

class BrushTest : public QObject {
    Q_OBJECT

private slots:
    void fattening_moves_the_outline_by_a_third_of_the_radius_under_the_brush_alone() {
        const DepthMap fat = with({{BrushTool::Fatten, 12}, {{100, 100}, {100, 130}}});
        QCOMPARE(first_near_column(fat, 115), square.x - 4);
        QCOMPARE(first_near_column(fat, 160), square.x);
    }

    void pushing_takes_the_outline_along_and_invents_no_depth() {
        const DepthMap pushed = with({{BrushTool::Push, 30}, {{100, 120}, {108, 120}}});
        QVERIFY(std::abs(first_near_column(pushed, 120) - 108) <= 1);
        QCOMPARE(first_near_column(pushed, 170), square.x);
        QCOMPARE(cv::countNonZero((pushed.stored != 40) & (pushed.stored != 160)), 0);
    }

    void punching_makes_a_round_hole() {
        const int missing = square_frame.area() - cv::countNonZero(with({{BrushTool::Punch, 20}, {{160, 120}}}).valid);
        QVERIFY(std::abs(missing - CV_PI * 20 * 20) < 80);
    }

    void strokes_read_back_and_damaged_ones_are_refused() {
        const std::vector<Stroke> strokes{{{BrushTool::Push, 5}, {{1, 2}, {-3, 4}}},
                                          {{BrushTool::Punch, 9}, {{900, 6}}}};
        const std::vector<double> numbers{0, 5, 2, 1, 2, -3, 4, 2, 9, 1, 900, 6};
        QVERIFY(numbers_of(strokes) == numbers && strokes_from(numbers) == strokes);
        QVERIFY(refusal_of([&] { strokes_from(std::span(numbers).first(6)); }).contains("damaged"));
    }
};

QTEST_APPLESS_MAIN(BrushTest)
#include "brush_test.moc"
