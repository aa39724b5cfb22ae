#include <QTest>

#include "core/drawing/colour_map.h"
#include "core/drawing/ink.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class DrawingTest : public QObject {
    Q_OBJECT

private slots:
    void outliers_and_holes_do_not_decide_the_colour_range() {
        cv::Mat1f stored = noise({100, 100}, CV_32F, 1000, 2000);
        stored.rowRange(0, 30) = 0;
        stored(50, 50) = 60000;
        const LayerContent content{
            .depth = std::make_shared<DepthMap>(depth_of(stored, make_encoding(DepthKind::Depth, 1000, 16)))};
        const ColourScale scale = scale_for(content, ColourMap::Grey);
        QVERIFY(std::abs(scale.range.low - 1) < 0.03 && std::abs(scale.range.high - 2) < 0.03);
        QCOMPARE(scale.unit, "m");
        const cv::Mat3b colours = colourise(content, scale);
        QCOMPARE(colours(0, 0), missing_colour);
        QCOMPARE(colours(50, 50), cv::Vec3b::all(25));  // far is dark, but not the black of a hole
    }

    void enlarged_pixels_are_squares_in_their_place() {
        const cv::Mat3b picture = noise({6, 5}, CV_8UC3, 0, 255);
        const cv::Mat3b canvas = Pyramid(picture).draw({{40, 40}, 8, {-8, 4}}, {1, 2, 3});
        QCOMPARE(canvas(3, 0), cv::Vec3b(1, 2, 3));
        QCOMPARE(canvas(4, 0), picture(0, 1));
        QCOMPARE(canvas(11, 7), picture(0, 1));
        QCOMPARE(canvas(12, 8), picture(1, 2));
    }

    void a_single_marked_pixel_shows_at_every_zoom() {
        cv::Mat1b mask = cv::Mat1b::zeros(100, 100);
        mask(13, 17) = 255;
        for (const auto& [zoom, expected] : {std::pair(0.1, 1), std::pair(1.0, 1), std::pair(4.0, 16)}) {
            cv::Mat3b canvas = cv::Mat3b::zeros(100, 100);
            Ink ink({canvas.size(), zoom});
            ink.fill(mask);
            ink.apply(canvas, {0, 200, 0}, 0.5);
            QCOMPARE(cv::sum(canvas)[1], 100.0 * expected);
        }
    }

    void an_edge_keeps_its_width_when_enlarged() {
        const EdgeSet edges{{4, 4}, {{{{1, 0}, {1.5F, 0}}, {{1, 1}, {1.5F, 1}}, {{1, 2}, {1.5F, 2}}}}};
        cv::Mat3b canvas = cv::Mat3b::zeros(120, 120);
        Ink ink({canvas.size(), 30});
        ink.stroke(edges, edges.whole(0), 2);
        ink.apply(canvas, {255, 0, 0}, 1);
        QCOMPARE(cv::sum(canvas.row(40))[0], 510.0);
        QCOMPARE(canvas(40, 59)[0] + canvas(40, 60)[0], 510);
    }
};

QTEST_APPLESS_MAIN(DrawingTest)
#include "drawing_test.moc"
