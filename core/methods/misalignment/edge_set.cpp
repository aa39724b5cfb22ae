#include "core/methods/misalignment/edge_set.h"

#include <algorithm>

namespace depthlens {

Chain EdgeSet::points(const Piece& piece) const {
    Chain result(piece.count);
    for (int i = 0; i < piece.count; ++i) result[i] = point(piece, i);
    return result;
}

cv::Rect EdgeSet::bounds(const Piece& piece) const {
    cv::Point low = point(piece, 0).pixel;
    cv::Point high = low;
    for (int i = 1; i < piece.count; ++i) {
        const cv::Point pixel = point(piece, i).pixel;
        low = {std::min(low.x, pixel.x), std::min(low.y, pixel.y)};
        high = {std::max(high.x, pixel.x), std::max(high.y, pixel.y)};
    }
    return {low, high + cv::Point(1, 1)};
}

bool EdgeSet::is_closed(int chain) const {
    const cv::Point gap = chains[chain].back().pixel - chains[chain].front().pixel;
    return chains[chain].size() > 3 && std::abs(gap.x) <= 1 && std::abs(gap.y) <= 1;
}

void EdgeSet::append_runs(int chain, const std::vector<int>& indices, std::vector<Piece>& pieces) const {
    const size_t first_run = pieces.size();
    for (size_t i = 0; i < indices.size(); ++i) {
        if (i == 0 || indices[i] != indices[i - 1] + 1) pieces.push_back({chain, indices[i], 0});
        ++pieces.back().count;
    }
    const bool wraps = pieces.size() > first_run + 1 && indices.front() == 0 &&
                       indices.back() + 1 == static_cast<int>(chains[chain].size()) && is_closed(chain);
    if (wraps) {
        pieces[first_run] = {chain, pieces.back().first, pieces.back().count + pieces[first_run].count};
        pieces.pop_back();
    }
}

EdgeSet EdgeSet::subset(const std::vector<Piece>& pieces) const {
    std::vector<Piece> by_chain = pieces;
    std::ranges::sort(by_chain, [](const Piece& a, const Piece& b) { return a.chain < b.chain; });
    std::vector<Piece> runs;
    std::vector<bool> covered;
    std::vector<int> indices;
    for (auto piece = by_chain.begin(); piece != by_chain.end();) {
        const int chain = piece->chain;
        const int length = whole(chain).count;
        covered.assign(length, false);
        for (; piece != by_chain.end() && piece->chain == chain; ++piece) {
            for (int i = piece->first; i < piece->first + piece->count; ++i)
                covered[i < length ? i : i - length] = true;
        }
        indices.clear();
        for (int i = 0; i < length; ++i) {
            if (covered[i]) indices.push_back(i);
        }
        append_runs(chain, indices, runs);
    }
    EdgeSet result{size, {}};
    for (const Piece& run : runs) result.chains.push_back(points(run));
    return result;
}

cv::Mat1b EdgeSet::mask(int radius) const {
    cv::Mat1b result = cv::Mat1b::zeros(size);
    for (const Chain& chain : chains) {
        for (const EdgePoint& point : chain) {
            const int left = std::max(0, point.pixel.x - radius);
            const int right = std::min(size.width - 1, point.pixel.x + radius);
            const int bottom = std::min(size.height - 1, point.pixel.y + radius);
            for (int y = std::max(0, point.pixel.y - radius); y <= bottom; ++y) {
                std::fill(result[y] + left, result[y] + right + 1, 255);
            }
        }
    }
    return result;
}

}  // namespace depthlens
