#include "core/methods/misalignment/chains.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "core/base/mask_scan.h"

namespace depthlens {
namespace {

/// In the order of the direction codes, so that even entries are the 4-neighbours.
const std::array<cv::Point, 8> neighbours{{{1, 0}, {1, -1}, {0, -1}, {-1, -1}, {-1, 0}, {-1, 1}, {0, 1}, {1, 1}}};

class Tracer {
public:
    explicit Tracer(const cv::Mat1b& edges)
        : left_(cv::Mat1b::zeros(edges.rows + 2, edges.cols + 2)), down_(left_.cols), origin_(&left_(1, 1)) {
        pixels_.reserve(edges.total() / 8);
        for (int y = 0; y < edges.rows; ++y) {
            for_each_set(edges[y], 0, edges.cols, [&](int x) { *at(pixels_.emplace_back(x, y)) = 1; });
        }
    }

    /// Takes the corner pixels out of staircases: their two neighbours touch diagonally without them.
    void thin() {
        static constexpr auto stays = [] {
            constexpr uint8_t looked_at = 0b01110101, corner = 0b00000101;
            std::array<uchar, 256> by_sides{};
            for (unsigned sides = 0; sides < by_sides.size(); ++sides) {
                by_sides[sides] = 1;
                for (int side = 0; side < 8; side += 2)
                    by_sides[sides] &= (std::rotr(static_cast<uint8_t>(sides), side) & looked_at) != corner;
            }
            return by_sides;
        }();
        for (const cv::Point pixel : pixels_) {
            __builtin_prefetch(at(pixel) + 3 * down_);
            *at(pixel) = stays[sides_of(at(pixel))];
        }
    }

    std::vector<Chain> trace() {
        std::vector<Chain> chains;
        Chain chain;
        for (const cv::Point pixel : pixels_) {
            if (!std::exchange(*at(pixel), 0)) continue;
            chain.assign(1, {pixel, pixel});
            extend(chain);
            std::ranges::reverse(chain);
            extend(chain);
            chains.push_back(chain);
        }
        return chains;
    }

private:
    uchar* at(cv::Point pixel) const { return origin_ + pixel.y * down_ + pixel.x; }

    /// Bit i is set if neighbour i is left.
    uint8_t sides_of(const uchar* pixel) const {
        const uchar *above = pixel - down_, *below = pixel + down_;
        return static_cast<uint8_t>(pixel[1] | above[1] << 1 | above[0] << 2 | above[-1] << 3 | pixel[-1] << 4 |
                                    below[-1] << 5 | below[0] << 6 | below[1] << 7);
    }

    static int straightest(unsigned sides, const Chain& chain) {
        const cv::Point heading = chain.back().pixel - chain[chain.size() - std::min<size_t>(chain.size(), 4)].pixel;
        int best = 0;
        float best_alignment = -INFINITY;
        for (; sides != 0; sides &= sides - 1) {
            const int side = std::countr_zero(sides);
            const float alignment = static_cast<float>(heading.dot(neighbours[side])) * (side % 2 ? 0.7071F : 1.F);
            if (alignment > std::exchange(best_alignment, std::max(best_alignment, alignment))) best = side;
        }
        return best;
    }

    void extend(Chain& chain) {
        cv::Point here = chain.back().pixel;
        while (const unsigned sides = sides_of(at(here))) {
            here += neighbours[(sides & (sides - 1)) == 0 ? std::countr_zero(sides) : straightest(sides, chain)];
            *at(here) = 0;
            // Chains begin at their top, and each step down is a miss in a picture that is larger than the cache.
            __builtin_prefetch(at(here) + 8 * down_);
            chain.push_back({here, here});
        }
    }

    cv::Mat1b left_;  ///< 1 for the pixels that are in no chain yet, with a blank border
    ptrdiff_t down_;
    uchar* origin_;
    std::vector<cv::Point> pixels_;
};

}  // namespace

EdgeSet trace_chains(const cv::Mat1b& edges) {
    Tracer tracer(edges);
    tracer.thin();
    return {edges.size(), tracer.trace()};
}

}  // namespace depthlens
