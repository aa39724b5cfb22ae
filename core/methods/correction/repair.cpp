#include "core/methods/correction/repair.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/methods/correction/proposals.h"

namespace depthlens {

namespace {

constexpr int suspect = 50;
/// The stored number that is the weighted median of 5x5 pixels, which count by closeness and likeness of colour.
float median_by_colour(const Evidence& evidence, const DepthMap& depth, cv::Point pixel) {
    constexpr int side = 5;
    constexpr std::array<float, side> closeness{0.61F, 0.88F, 1, 0.88F, 0.61F};
    Ballots ballots;
    const int here = evidence.offset_of(pixel);
    const std::array planes{evidence.colour[0][0] + here, evidence.colour[1][0] + here, evidence.colour[2][0] + here};
    for (int row = 0; row < side; ++row) {
        const int y = std::clamp(pixel.y + row - side / 2, 0, depth.valid.rows - 1);
        for (int column = 0; column < side; ++column) {
            const int x = std::clamp(pixel.x + column - side / 2, 0, depth.valid.cols - 1), vote = side * row + column;
            if (!depth.valid(y, x)) continue;
            int sum = 0;
#pragma GCC unroll 3
            for (const uchar* plane : planes) {
                const int apart = plane[(row - side / 2) * evidence.height.cols + column - side / 2] - plane[0];
                sum += apart * apart;
            }
            ballots.colour_squares[vote] = static_cast<float>(sum);
            ballots.values[vote] = depth.stored(y, x);
            ballots.weights[vote] = closeness[row] * closeness[column];
        }
    }
    return median_of_ballots(ballots);
}

/// Neighbours choose on their own, which leaves specks and ragged outlines round what was changed.
void tidy(const Evidence& evidence, const JudgedDepth& before, DepthMap& chosen, const Context& context) {
    cv::Mat1b near_change;
    cv::dilate((chosen.stored != before.depth.stored) & chosen.valid, near_change, cv::Mat());
    near_change &= before.uncertainty >= 0.5 * suspect;
    std::vector<std::vector<float>> medians(near_change.rows);
    parallel_blocks(near_change.rows, 16, {context.stop}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y)
            for_each_set(near_change[y], 0, near_change.cols, [&](int x) {
                medians[y].push_back(median_by_colour(evidence, chosen, {x, y}));
            });
    });
    for (int y = 0; y < near_change.rows; ++y) {
        auto median = medians[y].begin();
        for_each_set(near_change[y], 0, near_change.cols, [&](int x) { chosen.stored(y, x) = *median++; });
    }
}

}  // namespace

Pass repair_pass(const Evidence& evidence, const cv::Mat1b& uncertainty) {
    return {Belief(evidence, uncertainty), uncertainty >= suspect};
}

uint8_t least_score_at(double strength) {
    // The chance of mending less the chance of spoiling.
    const double least_gain = std::pow(1 - strength, 4);
    return cv::saturate_cast<uint8_t>(255 * (1 + least_gain) / 2);
}

DepthMap repaired(const Evidence& evidence, const JudgedDepth& before, const Forest& forest, double strength,
                  const Context& context) {
    const cv::Mat1f& stored = before.depth.stored;
    cv::Mat1f after = stored.clone();
    const Pass pass = repair_pass(evidence, before.uncertainty);
    const uint8_t least_score = least_score_at(strength);
    const bool is_first = evidence.version == FeatureVersion::First;
    const auto repair_strip = [&](cv::Point start, const Lanes<uint8_t>& chosen) {
        Features features{};
        describe_pixels(evidence, pass.belief, start, features);
        const Proposals proposals(evidence, pass.belief, start);
        Lanes<uint8_t> best{};
        best.fill(least_score);
        for (const Proposals::Kind kind : Proposals::kinds) {
            if ((is_first && kind == Proposals::Kind::Close) || !proposals.has_any(kind, chosen)) continue;
            const Lanes<int16_t> source = proposals.propose(kind, features);
            const Lanes<uint8_t> score = forest.probabilities(features);
            for (int i = 0; i < lanes; ++i) {
                if (score[i] <= best[i] || !chosen[i] || source[i] == Proposals::none) continue;
                best[i] = score[i];
                const cv::Point pixel = start + cv::Point(i, 0);
                after(pixel) = stored(pixel + proposals.shift_of(source[i]));
            }
        }
    };
    pass.visit(evidence, context, repair_strip, [&](cv::Point pixel, cv::Point twin) {
        if (after(twin) != stored(twin)) after(pixel) = after(twin);
    });
    DepthMap chosen{after, before.depth.valid, before.depth.encoding};
    if (!is_first) tidy(evidence, before, chosen, context);
    return chosen;
}

}  // namespace depthlens
