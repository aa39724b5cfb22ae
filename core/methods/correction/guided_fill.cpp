#include "core/methods/correction/guided_fill.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <span>

#include "core/base/both_at_once.h"
#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/methods/detection/evidence.h"

namespace depthlens {
namespace {

constexpr size_t direction_count = 8;
const std::array<cv::Point, direction_count> directions{
    {{-1, 0}, {-1, -1}, {0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1}}};

/// Holes are mostly shadows of something nearer, so the farthest surface in sight counts this many times.
constexpr float background_weight = 3;

struct Candidate {
    float inverse_depth = 0;
    float distance = 0;
    float weight = 0;
};

float colour_weight(const cv::Vec3b& a, const cv::Vec3b& b) {
    const auto distance = static_cast<float>(std::abs(a[0] - b[0]) + std::abs(a[1] - b[1]) + std::abs(a[2] - b[2]));
    const float falling = 1 / (1 + distance * distance / 1600);
    return falling * falling;
}

/// The missing pixels in the order of reading. Most maps have few, so what is kept for each goes in a list like it.
struct MissingPixels {
    explicit MissingPixels(const cv::Mat1b& mask) : mask(mask) {
        for (int y = 0; y < mask.rows; ++y) {
            for_each_set(mask[y], 0, mask.cols, [&](int x) { columns.push_back(static_cast<uint16_t>(x)); });
            row_starts.push_back(static_cast<int>(columns.size()));
        }
    }

    cv::Mat1b mask;
    std::vector<uint16_t> columns;
    std::vector<int> row_starts{0};
};

/// For each missing pixel, the number of moves in a direction to a known pixel; 0 if the picture ends first.
std::vector<uint16_t> moves_to_known(const MissingPixels& missing, cv::Point direction) {
    std::vector<uint16_t> moves(missing.columns.size());
    const cv::Rect picture({}, missing.mask.size());
    const bool backwards = direction.y > 0 || (direction.y == 0 && direction.x > 0);
    cv::Mat1w latest(2, picture.width);  // the moves of this row and the one before, by column
    for (int row = 0; row < picture.height; ++row) {
        const int y = backwards ? picture.height - 1 - row : row;
        const int begin = missing.row_starts[y], end = missing.row_starts[y + 1];
        for (int step = 0; step < end - begin; ++step) {
            const int i = backwards ? end - 1 - step : begin + step, x = missing.columns[i];
            const cv::Point next = cv::Point(x, y) + direction;
            if (picture.contains(next) && !missing.mask(next))
                moves[i] = 1;
            else if (picture.contains(next) && latest(next.y % 2, next.x) > 0)
                moves[i] = latest(next.y % 2, next.x) + 1;
            latest(y % 2, x) = moves[i];
        }
    }
    return moves;
}

/// The weighted median picks the surface. Inverse-distance weights within it reproduce a plane.
float continue_surface(std::span<Candidate> candidates, float tolerance) {
    for (auto it = candidates.begin(); it != candidates.end(); ++it) {
        const auto is_farther = [](const Candidate& a, const Candidate& b) {
            return a.inverse_depth < b.inverse_depth;
        };
        std::rotate(std::upper_bound(candidates.begin(), it, *it, is_farther), it, it + 1);
    }
    const auto same_surface = [&](const Candidate& a, const Candidate& b) {
        return std::abs(a.inverse_depth - b.inverse_depth) <=
               tolerance * std::min(6.F, 1 + (a.distance + b.distance) / 12);
    };
    float remaining = 0;
    for (Candidate& candidate : candidates) {
        if (same_surface(candidate, candidates.front())) candidate.weight *= background_weight;
        remaining += candidate.weight / 2;
    }
    size_t median = 0;
    while (median + 1 < candidates.size() && remaining > candidates[median].weight)
        remaining -= candidates[median++].weight;
    float sum = 0, total = 0;
    for (const Candidate& candidate : candidates) {
        if (!same_surface(candidate, candidates[median])) continue;
        sum += (candidate.inverse_depth - candidates[median].inverse_depth) / candidate.distance;
        total += 1 / candidate.distance;
    }
    return candidates[median].inverse_depth + sum / total;
}

/// Fills the missing pixels that see a known one, and returns the mask of those that do not.
cv::Mat1b fill_in_sight(const Texture& texture, cv::Mat1f& inverse_depth, const cv::Mat1b& missing, float tolerance,
                        const Context& context) {
    const MissingPixels listed(missing);
    std::array<std::vector<uint16_t>, direction_count> moves;
    parallel_blocks(direction_count, 1, context.part(0, 0.3),
                    [&](int d, int) { moves[d] = moves_to_known(listed, directions[d]); });
    const cv::Rect picture({}, missing.size());
    cv::Mat1b left = cv::Mat1b::zeros(missing.size());
    const auto fill = [&](cv::Point pixel, int place) {
        std::array<Candidate, direction_count> candidates;
        size_t count = 0;
        for (size_t d = 0; d < direction_count; ++d) {
            const int length = moves[d][place];
            if (length == 0) continue;
            const cv::Point rim = pixel + length * directions[d];
            // A hole's rim often has the wrong surface's colour, so the colour comes from a little further in.
            const cv::Point inside = rim + 2 * directions[d];
            const bool usable = picture.contains(inside) && !missing(inside) &&
                                std::abs(inverse_depth(inside) - inverse_depth(rim)) < tolerance;
            const float distance = static_cast<float>(length) * (d % 2 == 1 ? 1.4142F : 1);
            const float alike = colour_weight(texture(pixel), texture(usable ? inside : rim));
            candidates[count++] = {inverse_depth(rim), distance, alike / (distance + 3)};
        }
        if (count == 0) {
            left(pixel) = 255;
        } else {
            inverse_depth(pixel) = continue_surface({candidates.data(), count}, tolerance);
        }
    };
    parallel_blocks(missing.rows, 8, context.part(0.3, 1), [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int i = listed.row_starts[y]; i < listed.row_starts[y + 1]; ++i) fill({listed.columns[i], y}, i);
        }
    });
    return left;
}

/// Replaces the values under `mask` by the median of 5x5. It goes by tiles, as most have nothing under the mask.
void take_medians(cv::Mat1f& values, const cv::Mat1b& mask, const Context& context) {
    constexpr int side = 32, reach = 2;
    const cv::Rect picture({}, values.size());
    std::vector<std::vector<std::pair<cv::Rect, cv::Mat1f>>> bands(cv::divUp(picture.height, side));
    parallel_blocks(picture.height, side, context, [&](int top, int) {
        for (int left = 0; left < picture.width; left += side) {
            const cv::Rect tile = cv::Rect(left, top, side, side) & picture;
            if (cv::countNonZero(mask(tile)) == 0) continue;
            const cv::Rect read = (tile - cv::Point(reach, reach) + cv::Size(2 * reach, 2 * reach)) & picture;
            cv::Mat1f medians;
            cv::medianBlur(values(read), medians, 2 * reach + 1);
            bands[top / side].emplace_back(tile, medians(tile - read.tl()));
        }
    });
    for (const auto& band : bands) {
        for (const auto& [tile, medians] : band) medians.copyTo(values(tile), mask(tile));
    }
}

/// A dilation by a square. A box filter costs the same at any size, as cv::dilate does not.
cv::Mat1b any_within(const cv::Mat1b& mask, int side) {
    if (cv::countNonZero(mask) == 0) return mask;
    cv::Mat1b counts;
    // Sums of 255 would overflow in the largest pictures.
    cv::boxFilter(mask & 1, counts, CV_8U, {side, side}, {-1, -1}, false, cv::BORDER_CONSTANT);
    return counts > 0;
}

}  // namespace

cv::Mat1b field_of_view(const cv::Mat1b& measured) {
    // A stray measurement in a dead border must not stretch the hull.
    cv::Mat1b density;
    cv::blur(measured, density, {15, 15});
    const cv::Mat1b valid = measured & (density >= cv::mean(measured)[0] / 4);
    std::vector<cv::Point> ends, hull;
    for (int y = 0; y < valid.rows; ++y) {
        const std::span row(valid[y], valid.cols);
        const auto first = std::ranges::find(row, 255);
        if (first == row.end()) continue;
        ends.emplace_back(first - row.begin(), y);
        ends.emplace_back(row.rend() - std::find(row.rbegin(), row.rend(), 255) - 1, y);
    }
    cv::Mat1b inside = measured.clone();
    if (ends.empty()) return inside;
    cv::convexHull(ends, hull);
    cv::fillConvexPoly(inside, hull, 255);
    return inside;
}

cv::Mat1b holes_near_evidence(const cv::Mat1b& valid) {
    cv::Mat1b holes = ~valid;
    if (cv::countNonZero(holes) == 0) return holes;
    const int side = std::max(15, cvRound(std::hypot(valid.cols, valid.rows) / 8)) | 1;
    // A dead border is ragged, so it reaches a little into the hull.
    const auto [dead_border, vast] =
        both_at_once([&] { return any_within(~field_of_view(valid), (side / 8) | 1); },
                     [&] { return any_within(~any_within(valid, side), (side + side / 2) | 1); });
    holes.setTo(0, dead_border | vast);
    return holes;
}

DepthMap fill_by_colour(const Texture& texture, const DepthMap& depth, const cv::Mat1b& holes, const Context& context) {
    if (cv::countNonZero(holes) == 0 || cv::countNonZero(depth.valid) == 0) return depth;
    cv::Mat1f inverse_depth = depth.inverse_depth();
    const float tolerance = tolerance_of(inverse_depth, depth);

    const cv::Mat1b unseen = fill_in_sight(texture, inverse_depth, ~depth.valid, tolerance, context.part(0, 0.8));
    // A whole row is known by now, and every column crosses it.
    if (cv::countNonZero(unseen) > 0) fill_in_sight(texture, inverse_depth, unseen, tolerance, context.part(0.8, 1));
    // Neighbours choose on their own, which leaves specks and thin streaks.
    take_medians(inverse_depth, holes, {context.stop});
    return depth.with_inverse_depth(inverse_depth, depth.valid | holes);
}

}  // namespace depthlens
