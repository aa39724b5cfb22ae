#include "core/methods/misalignment/search_window.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace depthlens {
namespace {

constexpr int cell_size = 16;

}  // namespace

SearchWindow::SearchWindow(const EdgeSet& edges, const Piece& segment, int window) {
    const cv::Rect tight = edges.bounds(segment);
    bounds_ = tight - cv::Point(window / 2, window / 2) + cv::Size(window - 1, window - 1);
    inside_.assign(bounds_.area(), 0);
    const auto fill_row = [&](int x, int y) { std::fill_n(&inside_[y * bounds_.width + x], window, 1); };
    cv::Point previous = edges.point(segment, 0).pixel - tight.tl();
    for (int row = 0; row < window; ++row) fill_row(previous.x, previous.y + row);
    // The square moves by one pixel at a time, so only its leading sides are new.
    for (int i = 1; i < segment.count; ++i) {
        const cv::Point corner = edges.point(segment, i).pixel - tight.tl();
        if (corner.y != previous.y) fill_row(corner.x, corner.y > previous.y ? corner.y + window - 1 : corner.y);
        if (corner.x != previous.x) {
            const int x = corner.x > previous.x ? corner.x + window - 1 : corner.x;
            for (int row = 0; row < window; ++row) inside_[(corner.y + row) * bounds_.width + x] = 1;
        }
        previous = corner;
    }
}

EdgeIndex::EdgeIndex(const EdgeSet& edges) : edges_(edges), columns_(edges.size.width / cell_size + 1) {
    const auto cell_of = [this](const EdgePoint& point) {
        return point.pixel.y / cell_size * columns_ + point.pixel.x / cell_size;
    };
    std::vector<std::pair<int, Piece>> runs;
    for (int chain = 0; chain < std::ssize(edges.chains); ++chain) {
        const Chain& points = edges.chains[chain];
        for (int i = 0; i < std::ssize(points); ++i) {
            const int cell = cell_of(points[i]);
            if (i == 0 || cell != runs.back().first) runs.push_back({cell, {chain, i, 0}});
            ++runs.back().second.count;
        }
    }
    cell_start_.assign(columns_ * (edges.size.height / cell_size + 1) + 1, 0);
    for (const auto& [cell, run] : runs) ++cell_start_[cell];
    std::partial_sum(cell_start_.begin(), cell_start_.end(), cell_start_.begin());
    runs_.resize(runs.size());
    for (const auto& [cell, run] : runs) runs_[--cell_start_[cell]] = run;
}

std::vector<Piece> EdgeIndex::pieces_in(const SearchWindow& window) const {
    const cv::Rect area = window.bounds() & cv::Rect({}, edges_.size);
    std::vector<Piece> nearby;
    for (int row = area.y / cell_size; row <= (area.br().y - 1) / cell_size; ++row) {
        nearby.insert(nearby.end(), runs_.begin() + cell_start_[row * columns_ + area.x / cell_size],
                      runs_.begin() + cell_start_[row * columns_ + (area.br().x - 1) / cell_size + 1]);
    }
    std::ranges::sort(
        nearby, [](const Piece& a, const Piece& b) { return std::tie(a.chain, a.first) < std::tie(b.chain, b.first); });

    std::vector<Piece> pieces;
    std::vector<int> indices;
    for (auto run = nearby.begin(); run != nearby.end();) {
        const int chain = run->chain;
        indices.clear();
        for (; run != nearby.end() && run->chain == chain; ++run) {
            for (int i = run->first; i < run->first + run->count; ++i) {
                if (window.contains(edges_.chains[chain][i].pixel)) indices.push_back(i);
            }
        }
        edges_.append_runs(chain, indices, pieces);
    }
    return pieces;
}

}  // namespace depthlens
