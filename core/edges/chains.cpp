#include "core/edges/chains.h"

#include <algorithm>
#include <array>

#include "core/model/mask_scan.h"

namespace depthlens {
namespace {

/// In the order of the direction codes, so that even entries are the 4-neighbours.
const std::array<cv::Point, 8> neighbours{{{1, 0}, {1, -1}, {0, -1}, {-1, -1}, {-1, 0}, {-1, 1}, {0, 1}, {1, 1}}};

class Tracer {
public:
    explicit Tracer(const cv::Mat1b& edges) : left_(cv::Mat1b::zeros(edges.rows + 2, edges.cols + 2)) {
        for (int y = 0; y < edges.rows; ++y) {
            for_each_set(edges[y], 0, edges.cols, [&](int x) {
                pixels_.emplace_back(x, y);
                at({x, y}) = 1;
            });
        }
    }

    /// Takes the corner pixels out of staircases: their two neighbours touch diagonally without them.
    void thin() {
        for (const cv::Point pixel : pixels_) {
            for (int side = 0; side < 8; side += 2) {
                const auto has = [&](int turn) { return at(pixel + neighbours[(side + turn) % 8]) != 0; };
                if (has(0) && has(2) && !has(4) && !has(5) && !has(6)) at(pixel) = 0;
            }
        }
    }

    std::vector<Chain> trace() {
        std::vector<Chain> chains;
        Chain chain;
        for (const cv::Point pixel : pixels_) {
            if (!at(pixel)) continue;
            at(pixel) = 0;
            chain.assign(1, {pixel, pixel});
            extend(chain);
            std::reverse(chain.begin(), chain.end());
            extend(chain);
            chains.push_back(chain);
        }
        return chains;
    }

private:
    uchar& at(cv::Point pixel) { return left_(pixel.y + 1, pixel.x + 1); }

    void extend(Chain& chain) {
        for (;;) {
            const cv::Point here = chain.back().pixel;
            const cv::Point heading = here - chain[chain.size() - std::min<size_t>(chain.size(), 4)].pixel;
            int best = -1;
            float best_alignment = 0;
            for (int side = 0; side < 8; ++side) {
                if (!at(here + neighbours[side])) continue;
                const float alignment = static_cast<float>(heading.dot(neighbours[side])) * (side % 2 ? 0.7071F : 1.F);
                if (best < 0 || alignment > best_alignment) {
                    best = side;
                    best_alignment = alignment;
                }
            }
            if (best < 0) return;
            const cv::Point next = here + neighbours[best];
            at(next) = 0;
            chain.push_back({next, next});
        }
    }

    cv::Mat1b left_;  ///< the pixels that are in no chain yet, with a blank border
    std::vector<cv::Point> pixels_;
};

}  // namespace

EdgeSet trace_chains(const cv::Mat1b& edges) {
    Tracer tracer(edges);
    tracer.thin();
    return {edges.size(), tracer.trace()};
}

}  // namespace depthlens
