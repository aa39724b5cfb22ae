#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/base/mask_scan.h"
#include "core/methods/correction/proposals.h"
#include "core/methods/detection/features.h"
#include "core/methods/detection/neighbours.h"
#include "core/methods/noise/sbnr.h"
#include "core/methods/stereo/volume.h"
#include "core/methods/two_stage/two_stage_filter.h"
#include "core/methods/vqm/vqm.h"
#include "tests/support/samples.h"

// Kernels that work in vectors or in bands, each against the plain loop that it stands for. The sizes are odd and
// span several bands.

using namespace depthlens;
using namespace depthlens::test;

namespace {

const cv::Size size(77, 151);

void for_each_pixel(const std::function<void(cv::Point)>& visit) {
    for (int i = 0; i < size.area() && !QTest::currentTestFailed(); ++i) visit({i % size.width, i / size.width});
}

cv::Rect window_at(cv::Point centre, int side) {
    return cv::Rect(centre.x - side / 2, centre.y - side / 2, side, side) & cv::Rect({}, size);
}

int likeness(const Neighbours& around, int a, int b) {
    int distance = 0;
    for (const uchar* plane : {around.luma, around.red, around.blue})
        distance = std::max(distance, std::abs(plane[a] - plane[b]));
    const int linear = 255 - 5 * std::min(distance, 50), square = linear * linear / 256;
    return square * square / 256 + 2;
}

/// A rough map of large steps, on a picture of like colours, so that every neighbour has a vote.
Evidence rough_evidence() {
    cv::Mat1b levels;
    cv::resize(noise({9, 17}, CV_8U, 0, 200), levels, size, 0, 0, cv::INTER_NEAREST);
    return {noise(size, CV_8UC3, 100, 130), depth_of(levels + noise(size, CV_8U, 0, 8))};
}

}  // namespace

class KernelsTest : public QObject {
    Q_OBJECT

private slots:
    void a_scan_visits_the_set_bytes() {
        const cv::Mat1b row = noise({5000, 1}, CV_8U, 0, 256) & (noise({5000, 1}, CV_8U, 0, 3, 2) == 0);
        std::array<std::vector<int>, 2> visited, expected;
        for_each_clear(row[0], 3, 4998, [&](int x) { visited[0].push_back(x); });
        for_each_set(row[0], 3, 4998, [&](int x) { visited[1].push_back(x); });
        for (int x = 3; x < 4998; ++x) expected[row(x) != 0 ? 1 : 0].push_back(x);
        QVERIFY(visited == expected);
    }

    void local_deviation_is_that_of_each_window() {
        cv::Mat1f values = noise(size, CV_32F, 0, 1);
        const cv::Mat1b known = noise(size, CV_8U, 0, 6, 2) != 0;
        values.setTo(NAN, ~known);
        const cv::Mat1f tuned = local_deviation(values, 5);
        for_each_pixel([&](cv::Point at) {
            cv::Scalar mean, deviation;
            cv::meanStdDev(values(window_at(at, 5)), mean, deviation, known(window_at(at, 5)));
            QVERIFY(known(at) ? std::abs(tuned(at) - deviation[0]) < 1e-4 : std::isnan(tuned(at)));
        });
    }

    void reliable_pixels_are_those_of_a_passing_cross() {
        const cv::Mat1f levels = noise(size, CV_32F, 0, 6);
        const cv::Point cross[] = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}};
        cv::Mat1b expected = cv::Mat1b::zeros(size);
        for_each_pixel([&](cv::Point at) {
            const auto is_there = [&](cv::Point arm) { return (at + arm).inside({{}, size}); };
            if (std::ranges::any_of(cross, [&](cv::Point arm) {
                    return is_there(arm) && std::abs(levels(at + arm) - levels(at)) > 2.0001;
                }))
                return;
            for (const cv::Point arm : cross) {
                if (is_there(arm)) expected(at + arm) = 255;
            }
        });
        QVERIFY(same_pixels(reliable_pixels(levels, cv::Mat1b(size, 255), 2), expected));
    }

    void motion_is_a_peak_in_the_window() {
        const auto before = std::make_shared<const Texture>(size, cv::Vec3b::all(0));
        const cv::Mat1b changed = noise(size, CV_8U, 0, 200) == 0;
        const auto now = std::make_shared<Texture>(before->clone());
        now->setTo(cv::Scalar(0, 250, 0), changed);
        const SbnrOptions options;
        const cv::Mat1b moving = detect_motion(std::vector<TexturePtr>{before, now}, options).moving;
        for_each_pixel([&](cv::Point at) {
            QCOMPARE(moving(at) != 0, cv::countNonZero(changed(window_at(at, options.window))) > 0);
        });
    }

    void stereo_costs_count_census_colour_and_gradient() {
        const stereo::Views views{noise(size, CV_8UC3, 100, 140), {{noise(size, CV_8UC3, 100, 140, 2)}}};
        stereo::DifferenceCosts tables;
        int seed = 0;
        for (const std::span<uchar> table : {std::span<uchar>(tables.census), {tables.colour}, {tables.gradient}})
            std::copy_n(noise({32, 1}, CV_8U, 0, 256, ++seed).ptr(), table.size(), table.begin());
        const stereo::Volume volume = data_costs(views, {.differences = tables}, {40}, {0, size.height}, {});
        cv::Mat1b first, second;
        cv::cvtColor(views.first, first, cv::COLOR_BGR2GRAY);
        cv::cvtColor(views.sides[0].picture, second, cv::COLOR_BGR2GRAY);
        const auto slope = [](const cv::Mat1b& grey, cv::Point at) {
            return grey(at.y, at.x + 1) - grey(at.y, at.x - 1);
        };
        for (int d = 0; d <= 40; ++d) {
            const cv::Point own(60, 3 * d + 2), other(60 - d, own.y);
            int census = 0;
            for (int i = 0; i < 25; ++i) {
                const cv::Point step(i % 5 - 2, i / 5 - 2);
                census += (first(own + step) < first(own)) != (second(other + step) < second(other)) ? 1 : 0;
            }
            const int colour = std::min(stereo::colour_distance(views.first(own), views.sides[0].picture(other)), 31);
            const int gradient = std::min(std::abs(slope(first, own) - slope(second, other)), 15);
            const int doubled =
                std::min(tables.census[census] + tables.colour[colour], 255) + tables.gradient[gradient];
            QCOMPARE(volume.at(own.y, own.x)[d], std::min((doubled + 1) / 2, 250));
        }
    }

    void the_median_proposal_is_that_of_the_sorted_votes() {
        const Evidence evidence = rough_evidence();
        const Belief belief(evidence, noise(size, CV_8U, 0, 100));
        int proposed = 0;
        for (int y = 0; y < size.height; y += 10) {
            const Proposals proposals(evidence, belief, {20, y});
            Features features{};
            const Lanes<int16_t> taps = proposals.propose(Proposals::Kind::Median, features);
            const Neighbours around = neighbours_at(evidence, belief, {20, y});
            for (int i = 0; i < lanes; ++i) {
                std::vector<int> heights;  // each as often as it has votes
                for (const auto& ring : evidence.rings) {
                    for (const Tap& tap : ring) {
                        const int other = i + tap.offset;
                        const int votes = likeness(around, i, other) * (around.trust[other] * tap.pull / 256) / 128;
                        heights.insert(heights.end(), votes, around.height[other]);
                    }
                }
                std::sort(heights.begin(), heights.end());
                const int median = heights[heights.size() / 2];
                QCOMPARE(taps[i] == Proposals::none, std::abs(median - around.height[i]) < 3);
                if (taps[i] == Proposals::none) continue;
                QCOMPARE(evidence.height(evidence.offset_of(cv::Point(20 + i, y) + proposals.shift_of(taps[i]))),
                         median);
                ++proposed;
            }
        }
        QVERIFY(proposed > 20);
    }

    void features_walk_the_rays_and_count_the_rings() {
        const Evidence evidence = rough_evidence();
        const Belief belief(evidence, noise(size, CV_8U, 0, 100));
        const Neighbours around = neighbours_at(evidence, belief, {20, 70});
        Features features{};
        describe_pixels(evidence, belief, {20, 70}, features);
        for (int i = 0; i < lanes; ++i) {
            for (size_t side = 0; side < 4; ++side) {
                int passed = 0, last = around.height[i];
                for (const Tap& tap : evidence.rays[side]) {
                    const int height = around.height[i + tap.offset];
                    if (std::abs(height - std::exchange(last, height)) > tap.step) break;
                    ++passed;
                }
                QCOMPARE(features[5 * side][i], 24 * passed);

                double voters = 4, farther = 0;
                for (const Tap& tap : evidence.rings[side]) {
                    voters += around.trust[i + tap.offset];
                    if (around.height[i + tap.offset] < around.height[i] - tap.step)
                        farther += around.trust[i + tap.offset];
                }
                QVERIFY(std::abs(features[place_feature_count + 8 * side + 3][i] - 255 * std::sqrt(farther / voters)) <
                        1.01);
            }
        }
    }
};

QTEST_APPLESS_MAIN(KernelsTest)
#include "kernels_test.moc"
