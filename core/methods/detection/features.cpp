#include "core/methods/detection/features.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <span>

#include "core/base/parallel.h"
#include "core/methods/detection/feature_kernels.h"

namespace depthlens {
namespace {

using Feature = Lanes<uint8_t>;

uint8_t to_feature(float value) {
    return static_cast<uint8_t>(std::clamp(value, 0.F, 255.F));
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

/// A matcher sees least at the left and right rims.
Feature rim_distance(int start, int width) {
    Feature out{};
    for (int i = 0; i < lanes; ++i) {
        const int x = start + i;
        const float share = static_cast<float>(x) / static_cast<float>(width);
        out[i] = to_feature(share < 0.5F ? std::min(160.F, 1000 * share) : std::max(160.F, 1000 * share - 745));
    }
    return out;
}

/// The nearest steps, and what the surroundings are like.
Feature* describe_place(const Evidence& evidence, const Belief& belief, cv::Point start, Feature* next) {
    const Neighbours around = neighbours_at(evidence, belief, start);
    for (const auto& ray : evidence.rays) next = describe_first_step(around, ray, next);
    for (const cv::Mat1b* plane : {&evidence.relief, &evidence.contrast})
        next = describe_by_root(strip_of(*plane, start), next);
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
        next = describe_ring_shape(around, ring, evidence.wrong_height, next);
    for (const cv::Mat1b& plane : evidence.statistics) *next++ = strip_of_coarse(plane, start);
    for (const cv::Mat1b* plane : {&evidence.overview, &evidence.overview_near})
        next = describe_by_root(strip_of_coarse(*plane, start), next);
    next++->fill(to_feature(255 * std::sqrt(evidence.wrong_height * (1.F / 40))));
    next++->fill(evidence.is_metric ? 255 : 0);
    return next;
}

}  // namespace

void describe_pixels(const Evidence& evidence, const Belief& belief, cv::Point start, Features& features) {
    const Neighbours around = neighbours_at(evidence, belief, start);
    Feature* next = describe_place(evidence, belief, start, features.data());
    for (const auto& ring : evidence.rings) next = describe_votes(around, ring, next);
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
