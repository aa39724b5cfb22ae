#include "core/methods/misalignment/segments.h"

#include <algorithm>

namespace depthlens {
namespace {

/// Eq. 3: the turn between the two edge units that lead to point `index`.
int turn_before(const EdgeSet& edges, const Piece& piece, int index) {
    const cv::Point middle = edges.point(piece, index - 1).pixel;
    const int difference = std::abs(direction_code(edges.point(piece, index - 2).pixel, middle) -
                                    direction_code(middle, edges.point(piece, index).pixel));
    return std::min(difference, 8 - difference);
}

int total_turn(const EdgeSet& edges, const Piece& piece) {
    int total = 0;
    for (int i = 2; i < piece.count; ++i) total += turn_before(edges, piece, i);
    return total;
}

}  // namespace

double mean_esdv(const EdgeSet& edges) {
    double turns = 0;
    double count = 0;
    for (int chain = 0; chain < std::ssize(edges.chains); ++chain) {
        turns += total_turn(edges, edges.whole(chain));
        count += std::max(0, edges.whole(chain).count - 2);
    }
    return turns / std::max(1.0, count);
}

std::vector<Piece> segment_edges(const EdgeSet& edges, int min_length, int max_length) {
    const double threshold = mean_esdv(edges);
    std::vector<Piece> segments;
    for (int chain = 0; chain < std::ssize(edges.chains); ++chain) {
        const int length = edges.whole(chain).count;
        for (int first = 0; first + min_length <= length; first += segments.back().count) {
            Piece segment{chain, first, min_length};
            int turns = total_turn(edges, segment);
            while (segment.count < max_length && first + segment.count < length) {
                turns += turn_before(edges, segment, segment.count);
                // The paper's text has this comparison the wrong way round; its explanation has it right.
                if (turns > threshold * (segment.count - 1)) break;
                ++segment.count;
            }
            segments.push_back(segment);
        }
    }
    return segments;
}

}  // namespace depthlens
