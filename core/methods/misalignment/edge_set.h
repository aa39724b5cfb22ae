#pragma once

#include <opencv2/core.hpp>

#include <vector>

namespace depthlens {

struct EdgePoint {
    cv::Point pixel;
    cv::Point2f position;  ///< of the gradient's peak; a clean step lies halfway between two pixels
};

/// Edge pixels in order, each an 8-neighbour of the one before.
using Chain = std::vector<EdgePoint>;

/// Consecutive points of one chain. On a closed chain it may run over the end and on from the start.
struct Piece {
    int chain = 0;
    int first = 0;
    int count = 0;

    bool operator==(const Piece&) const = default;
};

/// The edges of one picture. No pixel is in two chains.
struct EdgeSet {
    cv::Size size;
    std::vector<Chain> chains;

    const EdgePoint& point(const Piece& piece, int index) const {
        const Chain& chain = chains[piece.chain];
        const size_t at = piece.first + index;
        return chain[at < chain.size() ? at : at - chain.size()];
    }

    Piece whole(int chain) const { return {chain, 0, static_cast<int>(chains[chain].size())}; }

    /// With the next point of its chain, if there is one, which closes the sliver between consecutive pieces.
    Piece reaching_next(const Piece& piece) const {
        return {piece.chain, piece.first, piece.count + (piece.first + piece.count < whole(piece.chain).count ? 1 : 0)};
    }

    Chain points(const Piece& piece) const;
    cv::Rect bounds(const Piece& piece) const;
    bool is_closed(int chain) const;

    /// The edges that `pieces` cover, joined where they overlap or touch along a chain.
    EdgeSet subset(const std::vector<Piece>& pieces) const;

    /// The runs of consecutive `indices` (ascending) of a chain, appended to `pieces`.
    void append_runs(int chain, const std::vector<int>& indices, std::vector<Piece>& pieces) const;

    /// 255 within `radius` pixels of an edge, in x and in y.
    cv::Mat1b mask(int radius = 0) const;
};

/// The direction from a pixel to its neighbour: 1 is to the right, and 2 to 8 follow anticlockwise (fig. 4a).
inline int direction_code(cv::Point from, cv::Point to) {
    constexpr int codes[3][3] = {{4, 3, 2}, {5, 0, 1}, {6, 7, 8}};
    return codes[to.y - from.y + 1][to.x - from.x + 1];
}

}  // namespace depthlens
