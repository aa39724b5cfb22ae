#include "core/methods/misalignment/misalignment.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/methods/misalignment/bad_pixels.h"
#include "core/methods/misalignment/detection.h"

namespace depthlens {

cv::Point2f Misalignment::middle_of(int pair) const {
    const Piece& segment = pairs.at(pair).match.source;
    return fine.sources->edges.point(segment, segment.count / 2).position;
}

std::vector<int> Misalignment::worst_pairs(int count) const {
    std::vector<int> order;
    for (int i = 0; i < std::ssize(pairs); ++i) {
        if (pairs[i].bad_pixels > 0) order.push_back(i);
    }
    std::ranges::stable_sort(order, [this](int a, int b) { return pairs[a].bad_pixels > pairs[b].bad_pixels; });
    order.resize(std::min<size_t>(order.size(), count));
    return order;
}

int Misalignment::pair_near(cv::Point2f place, float reach) const {
    int nearest = -1;
    double least = 0;
    for (int i = 0; i < std::ssize(pairs); ++i) {
        for (const Chain& side : {texture_side(pairs[i]), depth_side(pairs[i])}) {
            for (const EdgePoint& point : side) {
                const double distance = cv::norm(point.position - place);
                // Anywhere in a pair's gap is on the pair.
                if (distance > std::max(reach, pairs[i].mean_width / 2 + 1) || (nearest >= 0 && distance >= least))
                    continue;
                least = distance;
                nearest = i;
            }
        }
    }
    return nearest;
}

Misalignment find_misalignment(EdgesPtr texture_edges, EdgesPtr depth_edges, const cv::Mat1b& valid,
                               const BprOptions& options, const Context& context) {
    bpr_option_table().validate(options);
    Misalignment result{options};
    result.coarse = match_edges(std::move(depth_edges), std::move(texture_edges), options, context.part(0, 0.4));
    result.fine = remove_redundancy(result.coarse, options, context.part(0.4, 0.8));

    const MatchStep& fine = result.fine;
    std::vector<Gap> gaps(fine.matches.size());
    parallel_blocks(static_cast<int>(gaps.size()), 128, context.part(0.8, 1), [&](int begin, int end) {
        for (int i = begin; i < end; ++i) {
            gaps[i] = gap_between(fine.sources->edges, fine.matches[i].source, fine.targets->edges,
                                  fine.matches[i].target, static_cast<float>(options.edge_margin));
        }
    });
    result.bad = cv::Mat1b::zeros(valid.size());
    for (size_t i = 0; i < gaps.size(); ++i) {
        EdgePair pair{fine.matches[i], gaps[i].depth_span, gaps[i].mean_width};
        for (const cv::Point pixel : gaps[i].pixels) {
            if (!valid(pixel) || result.bad(pixel)) continue;
            result.bad(pixel) = 255;
            ++pair.bad_pixels;
        }
        result.pairs.push_back(pair);
    }
    return result;
}

Misalignment find_misalignment(const Texture& texture, const DepthMap& depth, const BprOptions& options,
                               const Context& context) {
    CV_Assert(texture.size() == depth.size());
    bpr_option_table().validate(options);
    return find_misalignment(
        std::make_shared<IndexedEdges>(detect_texture_edges(texture, options, context.part(0, 0.4))),
        std::make_shared<IndexedEdges>(detect_depth_edges(depth, options, context.part(0.4, 0.7))), depth.valid,
        options, context.part(0.7, 1));
}

BadPointRate bad_point_rate(const cv::Mat1b& bad, const cv::Mat1b& boundary_region, const cv::Mat1b& valid) {
    CV_Assert(bad.size() == boundary_region.size());
    if (cv::countNonZero(valid) == 0) return {.all = NAN, .boundary = NAN};
    int bad_pixels = 0, boundary_pixels = 0, bad_boundary_pixels = 0;
    const int width = bad.cols;
    for (int y = 0; y < bad.rows; ++y) {
        const uchar* is_bad = bad[y];
        const uchar* is_boundary = boundary_region[y];
        // Counted in bytes, a vector takes four times as many.
        for (int start = 0; start < width; start += 240) {
            uchar bad_here = 0, boundary_here = 0, both_here = 0;
            for (int x = start, end = std::min(width, start + 240); x < end; ++x) {
                bad_here += is_bad[x] & 1;
                boundary_here += is_boundary[x] & 1;
                both_here += is_bad[x] & is_boundary[x] & 1;
            }
            bad_pixels += bad_here;
            boundary_pixels += boundary_here;
            bad_boundary_pixels += both_here;
        }
    }
    return {bad_pixels, bad_pixels / static_cast<double>(bad.total()),
            boundary_pixels > 0 ? 1.0 * bad_boundary_pixels / boundary_pixels : NAN};
}

}  // namespace depthlens
