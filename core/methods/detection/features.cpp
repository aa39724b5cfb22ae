#include "core/methods/detection/features.h"

#include <cstring>
#include <span>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"
#include "core/methods/detection/neighbours.h"

namespace depthlens {
namespace {

using Feature = Lanes<uint8_t>;

// Counting and describing are separate functions, because GCC vectorises only the first loop of the two in one.

struct RingVotes {
    Lanes<uint16_t> alike, alike_farther, alike_nearer, all, farther, nearer;
    Lanes<int16_t> lean;
};

struct FirstStep {
    Lanes<int16_t> passed, rise, before, at, across;
};

struct RingShape {
    Lanes<int16_t> highest, lowest, bend, missing;
};

/// How far a ring's measured pixels lie above and below the middle one, and how far from a plane through it.
DEPTHLENS_VECTORISED RingShape ring_shape(const Neighbours& around, std::span<const Tap> ring) {
    // Spelt out in vectors, as GCC leaves this loop scalar.
    constexpr int width = 16;
    using Shorts = int16_t __attribute__((vector_size(2 * width)));
    using Bytes = uint8_t __attribute__((vector_size(width)));
    RingShape shape{};
    for (int first = 0; first < lanes; first += width) {
        Shorts own{}, highest{}, lowest{}, bend{}, missing{};
        std::memcpy(&own, around.height + first, sizeof own);
        for (size_t pair = 0; pair < ring.size(); pair += 2) {
            Shorts sum{};
            for (const Tap& tap : ring.subspan(pair, 2)) {
                Shorts height{};
                Bytes trust{};
                std::memcpy(&height, around.height + first + tap.offset, sizeof height);
                std::memcpy(&trust, around.trust + first + tap.offset, sizeof trust);
                const Shorts is_missing = __builtin_convertvector(trust, Shorts) == 0,
                             rise = (height - own) & ~is_missing;
                highest = rise > highest ? rise : highest;
                lowest = rise < lowest ? rise : lowest;
                missing -= is_missing;
                sum += rise;
            }
            const Shorts size = sum < 0 ? -sum : sum, cap = Shorts{} + 16;
            bend += size < cap ? size : cap;
        }
        std::memcpy(&shape.highest[first], &highest, sizeof own);
        std::memcpy(&shape.lowest[first], &lowest, sizeof own);
        std::memcpy(&shape.bend[first], &bend, sizeof own);
        std::memcpy(&shape.missing[first], &missing, sizeof own);
    }
    return shape;
}

DEPTHLENS_VECTORISED std::array<Feature, 5> describe(const RingShape& shape, size_t taps, float wrong_height) {
    const auto [highest, lowest, bend, missing] = shape;
    const auto count = static_cast<float>(taps);
    std::array<Feature, 5> out{};
    for (int i = 0; i < lanes; ++i) {
        const float above = highest[i], below = -static_cast<float>(lowest[i]);
        out[0][i] = root_feature(smaller(above, below), 10 * wrong_height);
        out[1][i] = root_feature(above + below, 30 * wrong_height);
        out[2][i] = to_feature(255 * (below + 1) / (above + below + 2));
        out[3][i] = root_feature(bend[i], 8 * count);
        out[4][i] = to_feature(255 * static_cast<float>(missing[i]) / count);
    }
    return out;
}

/// How a ring's trusted pixels vote, by colour and without it: for a farther surface, this one, or a nearer one.
DEPTHLENS_VECTORISED RingVotes ring_votes(const Neighbours& around, const std::vector<Tap>& ring) {
    Lanes<uint16_t> alike{}, alike_farther{}, alike_nearer{}, all{}, farther{}, nearer{};
    Lanes<int16_t> lean{};
    for (const Tap tap : ring) {
        around.prefetch_below(tap.offset);
        const auto step_down = static_cast<int16_t>(-tap.step);
        for (ptrdiff_t i = 0; i < lanes; ++i) {
            const ptrdiff_t other = i + tap.offset;
            const uint16_t trust = around.trust[other];
            const uint16_t weight = times(likeness(around.colour_distance(i, other)), trust);
            const auto rise = static_cast<int16_t>(around.height[other] - around.height[i]);
            const uint16_t is_farther = rise < step_down ? 0xffff : 0, is_nearer = rise > tap.step ? 0xffff : 0;
            alike[i] += weight;
            alike_farther[i] += weight & is_farther;
            alike_nearer[i] += weight & is_nearer;
            all[i] += trust;
            farther[i] += trust & is_farther;
            nearer[i] += trust & is_nearer;
            const int16_t capped = smaller<int16_t>(24, larger<int16_t>(-24, rise));
            lean[i] = static_cast<int16_t>(lean[i] + capped * static_cast<int16_t>(weight >> 2));
        }
    }
    return {alike, alike_farther, alike_nearer, all, farther, nearer, lean};
}

DEPTHLENS_VECTORISED std::array<Feature, 8> describe(const RingVotes& votes, size_t taps) {
    const auto [alike, alike_farther, alike_nearer, all, farther, nearer, lean] = votes;
    const float full = 255.F * static_cast<float>(taps);
    std::array<Feature, 8> out{};
    for (int i = 0; i < lanes; ++i) {
        const float total = static_cast<float>(alike[i]) + 4, voters = static_cast<float>(all[i]) + 4;
        const float below = alike_farther[i], above = alike_nearer[i], level = total - below - above;
        const float voters_below = farther[i], voters_above = nearer[i];
        const float own_likeness = level / (voters - voters_below - voters_above + 32);
        const float likeness_below = below / (voters_below + 32), likeness_above = above / (voters_above + 32);
        out[0][i] = root_feature(level, full);
        out[1][i] = root_feature(below, total);
        out[2][i] = root_feature(above, total);
        out[3][i] = root_feature(voters_below, voters);
        out[4][i] = root_feature(voters_above, voters);
        out[5][i] = to_feature(255 * likeness_below / (likeness_below + own_likeness));
        out[6][i] = to_feature(255 * likeness_above / (likeness_above + own_likeness));
        out[7][i] = signed_feature(lean[i], 6 * total);
    }
    return out;
}

/// The first depth step along a ray: how far and how high it is, and how colour changes before, at and across it.
DEPTHLENS_VECTORISED FirstStep first_step(const Neighbours& around, const std::vector<Tap>& ray) {
    Lanes<int16_t> passed{}, rise{}, before{}, at{}, across{}, open{};
    open.fill(-1);
    ptrdiff_t previous = 0;
    for (const Tap tap : ray) {
        for (ptrdiff_t i = 0; i < lanes; ++i) {
            const ptrdiff_t other = i + tap.offset;
            const auto jump = static_cast<int16_t>(around.height[other] - around.height[i + previous]);
            const int16_t is_step = larger(jump, static_cast<int16_t>(-jump)) > tap.step ? -1 : 0;
            const auto hit = static_cast<int16_t>(is_step & open[i]);
            const int16_t change = around.colour_distance(other, i + previous);
            open[i] = static_cast<int16_t>(open[i] & ~is_step);
            passed[i] = static_cast<int16_t>(passed[i] - open[i]);
            before[i] = larger(before[i], static_cast<int16_t>(change & open[i]));
            rise[i] = static_cast<int16_t>(rise[i] | (jump & hit));
            at[i] = static_cast<int16_t>(at[i] | (change & hit));
            across[i] = static_cast<int16_t>(across[i] | (around.colour_distance(i, other) & hit));
        }
        previous = tap.offset;
    }
    return {passed, rise, before, at, across};
}

DEPTHLENS_VECTORISED std::array<Feature, 5> describe(const FirstStep& step) {
    const auto [passed, rise, before, at, across] = step;
    std::array<Feature, 5> out{};
    for (int i = 0; i < lanes; ++i) {
        out[0][i] = static_cast<uint8_t>(24 * passed[i]);
        out[1][i] = signed_feature(rise[i], 300);
        out[2][i] = root_feature(before[i], 160);
        out[3][i] = root_feature(at[i], 160);
        out[4][i] = root_feature(across[i], 160);
    }
    return out;
}

Feature strip_of(const cv::Mat1b& plane, cv::Point start) {
    Feature out{};
    if (start.x + lanes <= plane.cols) {
        std::memcpy(out.data(), &plane(start), lanes);
    } else {
        std::memcpy(out.data(), &plane(start), plane.cols - start.x);
    }
    return out;
}

Feature strip_of_coarse(const cv::Mat1b& plane, cv::Point start) {
    constexpr int cell = Evidence::cell;
    const uchar* row = plane[start.y / cell];
    Feature out{};
    for (int i = 0; i < lanes / cell; ++i)
        std::memset(&out[size_t{cell} * i], row[std::min(start.x / cell + i, plane.cols - 1)], cell);
    return out;
}

DEPTHLENS_VECTORISED Feature rooted(const Feature& values) {
    Feature out{};
    for (int i = 0; i < lanes; ++i) out[i] = root_feature(values[i], 255);
    return out;
}

/// A matcher sees least at the left and right rims.
DEPTHLENS_VECTORISED Feature rim_distance(int start, int width) {
    Feature out{};
    for (int i = 0; i < lanes; ++i) {
        const int x = start + i;
        const float share = static_cast<float>(x) / static_cast<float>(width);
        out[i] = to_feature(share < 0.5F ? std::min(160.F, 1000 * share) : std::max(160.F, 1000 * share - 745));
    }
    return out;
}

template <size_t Count>
Feature* append(const std::array<Feature, Count>& group, Feature* next) {
    return std::copy(group.begin(), group.end(), next);
}

/// The nearest steps, and what the surroundings are like.
Feature* describe_place(const Evidence& evidence, const Belief& belief, cv::Point start, Feature* next) {
    const Neighbours around(evidence, belief, start);
    for (const auto& ray : evidence.rays) next = append(describe(first_step(around, ray)), next);
    for (const cv::Mat1b* plane : {&evidence.relief, &evidence.contrast}) *next++ = rooted(strip_of(*plane, start));
    for (const cv::Mat1b* plane : {&evidence.on_step, &belief.uncertainty}) *next++ = strip_of(*plane, start);
    for (const cv::Mat1b* plane : {&evidence.steps_near, &evidence.steps_far, &belief.uncertainty_far,
                                   &evidence.strays_near, &evidence.strays_far, &evidence.contrast_near,
                                   &evidence.holes_near, &evidence.relief_near, &belief.uncertainty_near}) {
        *next++ = strip_of_coarse(*plane, start);
    }
    *next++ = rim_distance(start.x, evidence.size().width);
    return next;
}

Feature* describe_shape(const Evidence& evidence, const Neighbours& around, cv::Point start, Feature* next) {
    const auto row = static_cast<int>(around.row_length);
    const std::array<Tap, 4> adjacent{{{.offset = -1}, {.offset = 1}, {.offset = -row}, {.offset = row}}};
    for (const std::span<const Tap> ring :
         std::initializer_list<std::span<const Tap>>{adjacent, evidence.rings[0], evidence.rings[1]})
        next = append(describe(ring_shape(around, ring), ring.size(), evidence.wrong_height), next);
    for (const cv::Mat1b& plane : evidence.statistics) *next++ = strip_of_coarse(plane, start);
    for (const cv::Mat1b* plane : {&evidence.overview, &evidence.overview_near})
        *next++ = rooted(strip_of_coarse(*plane, start));
    next++->fill(root_feature(evidence.wrong_height, 40));
    next++->fill(evidence.is_metric ? 255 : 0);
    return next;
}

}  // namespace

void describe_pixels(const Evidence& evidence, const Belief& belief, cv::Point start, Features& features) {
    const Neighbours around(evidence, belief, start);
    Feature* next = describe_place(evidence, belief, start, features.data());
    for (const auto& ring : evidence.rings) next = append(describe(ring_votes(around, ring), ring.size()), next);
    next = describe_shape(evidence, around, start, next);
    CV_Assert(next == features.data() + pixel_feature_count);
}

void describe_pixels(const FeaturePlanes& planes, cv::Point start, Features& features) {
    for (size_t i = 0; i < planes.size(); ++i) features.at(i) = strip_of(planes[i], start);
}

cv::Mat1b probabilities_of(const Forest& forest, const FeaturePlanes& planes, const cv::Mat1b& mask,
                           const Context& context) {
    cv::Mat1b result = cv::Mat1b::zeros(mask.size());
    for_each_strip(mask, false, context, [&](cv::Point start, const Lanes<uint8_t>& chosen) {
        Features features{};
        describe_pixels(planes, start, features);
        store_chosen(forest.probabilities(features), chosen, start, result);
    });
    return result;
}

void store_chosen(const Lanes<uint8_t>& values, const Lanes<uint8_t>& chosen, cv::Point start, cv::Mat1b& plane) {
    uchar* out = &plane(start);
    const int count = std::min(lanes, plane.cols - start.x);
    for (int i = 0; i < count; ++i) out[i] = (values[i] & chosen[i]) | (out[i] & ~chosen[i]);
}

void for_each_strip(const cv::Mat1b& mask, bool even_rows_only, const Context& context, const StripWork& work) {
    // Tile by tile: the neighbours of a whole row do not fit the processor's cache.
    constexpr int tile_width = 8 * lanes, tile_height = 64;
    const int across = (mask.cols + tile_width - 1) / tile_width, down = (mask.rows + tile_height - 1) / tile_height;
    parallel_blocks(across * down, 1, context, [&](int index, int) {
        const cv::Rect tile =
            cv::Rect(index % across * tile_width, index / across * tile_height, tile_width, tile_height) &
            cv::Rect({}, mask.size());
        for (int y = tile.y; y < tile.br().y; y += even_rows_only ? 2 : 1) {
            const uchar* row = mask[y];
            const uchar* end = row + tile.br().x;
            const auto is_set = [](uchar value) { return value != 0; };
            const uchar* next = row + tile.x;
            while ((next = std::find_if(next, end, is_set)) != end) {
                next -= (next - row) % Evidence::cell;
                const ptrdiff_t count = std::min<ptrdiff_t>(lanes, end - next);
                Feature chosen{};
                std::copy_n(next, count, chosen.begin());
                work({static_cast<int>(next - row), y}, chosen);
                next += count;
            }
        }
    });
}

}  // namespace depthlens
