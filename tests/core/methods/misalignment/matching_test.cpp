#include <QTest>
#include <opencv2/imgproc.hpp>
#include <set>

#include "core/methods/misalignment/bad_pixels.h"
#include "core/methods/misalignment/chains.h"
#include "core/methods/misalignment/matching.h"
#include "core/methods/misalignment/segments.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// Follows the direction codes of the paper's figure 4.
Chain walk(cv::Point from, const std::vector<int>& codes) {
    const cv::Point moves[] = {{1, 0}, {1, -1}, {0, -1}, {-1, -1}, {-1, 0}, {-1, 1}, {0, 1}, {1, 1}};
    Chain chain{{from, from}};
    for (const int code : codes) {
        from += moves[code - 1];
        chain.push_back({from, from});
    }
    return chain;
}

Chain down(cv::Point from, int length) {
    return walk(from, std::vector<int>(length - 1, 7));
}

EdgeSet edges_of(const std::vector<Chain>& chains) {
    return {{200, 200}, chains};
}

EdgesPtr indexed(const std::vector<Chain>& chains) {
    return std::make_shared<IndexedEdges>(edges_of(chains));
}

}  // namespace

class MatchingTest : public QObject {
    Q_OBJECT

private slots:
    void the_papers_example_has_esdv_1_and_its_histogram() {
        const EdgeSet edges = edges_of({walk({10, 10}, {1, 8, 7, 8, 1})});
        QCOMPARE(mean_esdv(edges), 1.0);
        QVERIFY((shape_of(edges, edges.whole(0)).orientations == std::array<double, 8>{0.4, 0, 0, 0, 0, 0, 0.2, 0.4}));
    }

    void straight_edges_give_long_segments_and_zigzags_short_ones() {
        std::vector<int> zigzag(39);
        for (size_t i = 0; i < zigzag.size(); ++i) zigzag[i] = i % 2 ? 2 : 8;
        const std::vector<Piece> segments =
            segment_edges(edges_of({down({5, 5}, 64), walk({20, 100}, zigzag), down({9, 5}, 4)}), 5, 30);
        std::vector<Piece> expected{{0, 0, 30}, {0, 30, 30}};  // the 4 left over, and the chain of 4, are under Lmin
        for (int first = 0; first < 40; first += 5) expected.push_back({1, first, 5});
        QVERIFY(segments == expected);
    }

    void similarities_follow_equations_5_to_9() {
        const EdgeSet edges =
            edges_of({down({10, 10}, 11), walk({13, 29}, std::vector<int>(20, 3)), walk({9, 9}, {7, 8, 7, 8})});
        const auto shape = [&](int chain) { return shape_of(edges, edges.whole(chain)); };
        const Similarity opposite = similarity_of(shape(0), shape(1), 0.1);
        QCOMPARE(opposite.spatial, std::exp(-0.5));  // centres (10, 15) and (13, 19)
        QCOMPARE(opposite.orientation, 1.0);
        QCOMPARE(opposite.length, 11.0 / 21);
        QCOMPARE(opposite.overall(), std::exp(-0.5) * 11 / 21);
        QCOMPARE(similarity_of(shape(0), shape(2), 0.1).orientation, std::sqrt(0.5));
    }

    void the_search_window_is_a_dilation() {
        cv::RNG random(3);
        std::vector<int> codes(60);
        for (int& code : codes) code = random.uniform(1, 9);
        const EdgeSet edges = edges_of({walk({100, 100}, codes)});
        cv::Mat1b dilated;
        cv::dilate(edges.mask(), dilated, cv::Mat1b::ones(7, 7));
        const SearchWindow window(edges, edges.whole(0), 7);
        dilated.forEach([&](uchar& inside, const int* at) { inside ^= window.contains({at[1], at[0]}) ? 255 : 0; });
        QCOMPARE(cv::countNonZero(dilated), 0);
    }

    void candidates_are_clipped_to_the_window_and_the_best_wins() {
        const MatchStep step = match_edges(indexed({down({50, 50}, 20)}),
                                           indexed({down({56, 0}, 150), down({48, 0}, 150), down({58, 0}, 150)}), {});
        const std::vector<Match> candidates = step.candidates(step.segments.at(0), {});
        QCOMPARE(candidates.size(), 2U);
        QVERIFY((candidates[0].target == Piece{1, 43, 34}));
        QCOMPARE(candidates[1].target.chain, 0);
        QVERIFY(step.matches.at(0).target == candidates[0].target);
        const BprOptions strict{.threshold = candidates[0].similarity.overall()};
        QVERIFY(match_edges(step.sources, step.targets, strict).matches.empty());
    }

    void the_second_step_uses_each_texture_pixel_once() {
        const MatchStep coarse = match_edges(indexed({down({50, 20}, 90)}), indexed({down({53, 0}, 150)}), {});
        const auto repeats = [](const MatchStep& step, bool sources) {
            std::multiset<int> rows;
            for (const Match& match : step.matches) {
                for (const EdgePoint& point :
                     (sources ? step.sources : step.targets)->edges.points(sources ? match.source : match.target))
                    rows.insert(point.pixel.y);
            }
            return rows.size() - std::set(rows.begin(), rows.end()).size();
        };
        QCOMPARE(repeats(coarse, false), 28U);  // three windows overlap twice by W - 1
        const MatchStep fine = remove_redundancy(coarse, {});
        QVERIFY(fine.matches.size() >= 3);
        QCOMPARE(repeats(fine, true), 0U);
    }

    void a_loop_is_one_candidate_across_its_start() {
        cv::Mat1b picture = cv::Mat1b::zeros(200, 200);
        cv::circle(picture, {100, 100}, 40, 255);
        const IndexedEdges ring(trace_chains(picture));
        QCOMPARE(ring.edges.chains.size(), 1U);
        QVERIFY(ring.edges.is_closed(0));
        QCOMPARE(ring.index.pieces_in(SearchWindow(ring.edges, {0, 0, 3}, 15)).size(), 1U);
    }

    void staircases_are_thinned_and_chains_go_straight_through_junctions() {
        cv::Mat1b picture = cv::Mat1b::zeros(60, 60);
        cv::line(picture, {2, 2}, {22, 22}, 255, 1, cv::LINE_4);
        const EdgeSet stairs = trace_chains(picture);
        QCOMPARE(stairs.chains.size(), 1U);
        QVERIFY(stairs.chains[0].size() <= 22);

        picture = 0;
        cv::line(picture, {5, 10}, {50, 10}, 255);
        cv::line(picture, {30, 10}, {30, 40}, 255);
        const EdgeSet tee = trace_chains(picture);
        QCOMPARE(tee.chains.size(), 2U);
        QCOMPARE(tee.bounds(tee.whole(0)).width, 46);
    }

    void the_gap_holds_the_pixels_between_parallel_edges() {
        EdgeSet texture = edges_of({down({50, 50}, 10)}), depth = edges_of({down({53, 40}, 30)});
        for (EdgeSet* edges : {&texture, &depth}) {
            for (EdgePoint& point : edges->chains[0]) point.position.x += 0.5F;
        }
        const Gap gap = gap_between(texture, texture.whole(0), depth, depth.whole(0), 0.25F);
        cv::Mat1b found = cv::Mat1b::zeros(200, 200), expected = found.clone();
        for (const cv::Point pixel : gap.pixels) found(pixel) = 1;
        expected(cv::Rect(51, 50, 3, 10)) = 1;
        QVERIFY(same_pixels(found, expected));
        QCOMPARE(gap.mean_width, 3.F);
        QVERIFY((gap.depth_span == Piece{0, 10, 10}));
    }
};

QTEST_APPLESS_MAIN(MatchingTest)
#include "matching_test.moc"
