#include "core/methods/alignment/edge_fit.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace depthlens {
namespace {

/// Shift in x and y, scale, turn, parallax in x and y, and fattening.
using Parameters = cv::Vec<double, 7>;
using Matrix = cv::Matx<double, 7, 7>;

constexpr int tiles = 5;  // each way
static_assert(tiles * tiles == StepColumns::tiles);
constexpr double settled_change = 0.02;  // pixels

struct NormalEquations {
    Matrix matrix;
    std::array<Parameters, size_t{tiles} * tiles> by_tile;  ///< the right side
    double weight = 0;
};

NormalEquations equations_for(PooledEdges edges, const EdgeFit& fit) {
    const StepPlacement placement = placement_of(fit, edges[0].evidence->size());
    NormalEquations equations;
    for (const auto& [steps, evidence] : edges) {
        const MatchSums sums = match_steps(evidence->planes(), *steps, placement);
        for (int row = 0; row < Matrix::rows; ++row) {
            for (int column = 0; column < Matrix::cols; ++column)
                equations.matrix(row, column) += sums.matrix[row][column];
            for (size_t tile = 0; tile < sums.by_tile.size(); ++tile)
                equations.by_tile[tile][row] += sums.by_tile[tile][row];
        }
        equations.weight += sums.weight;
    }
    return equations;
}

/// Neighbouring steps err together, so the tiles count as the independent observations. In pixels.
double standard_error(const NormalEquations& equations, const Matrix& inverse) {
    constexpr double least_scatter = 0.3;  // pixels, of one tile's edges
    Matrix scatter = equations.matrix * (least_scatter * least_scatter * equations.weight / (tiles * tiles));
    for (const Parameters& part : equations.by_tile) scatter += part * part.t();
    const Matrix covariance = inverse * scatter * inverse;
    // A typical pixel is a third of the width from the centre, and three tenths of the span from the middle distance.
    return std::sqrt(covariance(0, 0) + covariance(1, 1) + 0.11 * (covariance(2, 2) + covariance(3, 3)) +
                     0.09 * (covariance(4, 4) + covariance(5, 5)));
}

}  // namespace

std::shared_ptr<const StepColumns> step_columns(std::vector<DepthStep> steps, cv::Size size) {
    const auto tile_of = [&](const DepthStep& step) {
        return static_cast<int>(step.place.y) * tiles / size.height * tiles +
               static_cast<int>(step.place.x) * tiles / size.width;
    };
    // Steps that follow each other then read the same part of the same plane.
    std::ranges::stable_sort(steps, {},
                             [&](const DepthStep& step) { return std::pair(tile_of(step), step.direction); });
    const auto columns = std::make_shared<StepColumns>();
    const auto append = [&](const DepthStep& step) {
        columns->x.push_back(step.place.x);
        columns->y.push_back(step.place.y);
        columns->normal_x.push_back(step.normal.x);
        columns->normal_y.push_back(step.normal.y);
        columns->inverse_depth.push_back(step.inverse_depth);
        columns->weight.push_back(step.weight);
        columns->direction.push_back(step.direction);
        columns->total_weight += step.weight;
    };
    auto next = steps.begin();
    for (int tile = 0; tile < StepColumns::tiles; ++tile) {
        for (; next != steps.end() && tile_of(*next) == tile; ++next) append(*next);
        while (columns->x.size() % StepColumns::batch != 0) append({});
        columns->tile_ends[tile] = static_cast<int>(columns->x.size());
    }
    return columns;
}

double weight_of(PooledEdges edges) {
    double weight = 1e-9;
    for (const EdgeLevel& level : edges) weight += level.steps->total_weight;
    return weight;
}

StepPlacement placement_of(const EdgeFit& fit, cv::Size size) {
    const DepthMotion& motion = fit.motion;
    const double middle = std::midpoint(motion.inverse_depths.low, motion.inverse_depths.high);
    const cv::Point2f origin = motion.moved({}, middle, size), parallax = motion.parallax * size.width;
    return {origin.x,
            origin.y,
            parallax.x,
            parallax.y,
            static_cast<float>(motion.scale),
            static_cast<float>(motion.scale * motion.turn),
            static_cast<float>(fit.fattening * size.width),
            static_cast<float>(middle),
            static_cast<float>(1 / motion.inverse_depths.span())};
}

double agreement(PooledEdges edges, const EdgeFit& fit) {
    const StepPlacement placement = placement_of(fit, edges[0].evidence->size());
    double sum = 0;
    for (const auto& [steps, evidence] : edges) sum += evidence_under(evidence->planes(), *steps, placement);
    return sum / weight_of(edges);
}

double significance(PooledEdges edges, const EdgeFit& fit, int places) {
    // A sunflower's spiral, from 6 pixels out to a tenth of the width.
    const cv::Size size = edges[0].evidence->size();
    const double farthest = std::max(12.0, size.width / 10.0);
    std::vector<int32_t> offsets_x, offsets_y;
    for (int i = 0; i < places; ++i) {
        const double radius = 6 + (farthest - 6) * std::sqrt((i + 0.5) / places), angle = 2.39996 * i;
        offsets_x.push_back(cvRound(std::cos(angle) * radius));
        offsets_y.push_back(cvRound(std::sin(angle) * radius));
    }
    std::vector<float> sums(places);
    for (const auto& [steps, evidence] : edges)
        add_evidence_at_offsets(evidence->planes(), *steps, placement_of(fit, size), offsets_x, offsets_y, sums.data());
    cv::Scalar mean, deviation;
    cv::meanStdDev(sums, mean, deviation);
    return (agreement(edges, fit) - mean[0] / weight_of(edges)) / (deviation[0] / weight_of(edges) + 0.002);
}

EdgeFit with_best_fattening(PooledEdges edges, EdgeFit fit, double reach) {
    EdgeFit best = fit;
    double most = agreement(edges, fit);
    for (int half_pixels = -cvRound(reach); half_pixels <= 2 * reach; ++half_pixels) {
        fit.fattening = 0.5 * half_pixels / edges[0].evidence->size().width;
        const double found = agreement(edges, fit);
        if (found > most) std::tie(most, best) = std::pair(found, fit);
    }
    return best;
}

RefinedFit refined(PooledEdges edges, EdgeFit fit, int rounds) {
    const double width = edges[0].evidence->size().width;
    RefinedFit result{fit, INFINITY};
    for (int round = 0; round < rounds; ++round) {
        const NormalEquations equations = equations_for(edges, fit);
        if (equations.weight <= 0) break;
        // What the edges do not determine stays at no turn, no parallax and no fattening, or else where it is.
        const Parameters held =
            Parameters(0, 0, 0, fit.motion.turn, fit.motion.parallax.x, fit.motion.parallax.y, fit.fattening) * width;
        const Parameters stiffness = Parameters(2e-3, 2e-3, 2e-4, 2e-4, 6e-4, 6e-4, 2e-3) * equations.weight;
        const Matrix inverse = (equations.matrix + Matrix::diag(stiffness)).inv(cv::DECOMP_CHOLESKY);
        Parameters right = -stiffness.mul(held) * 0.1;
        for (const Parameters& part : equations.by_tile) right += part;
        const Parameters change = inverse * right * (1 / width);
        fit.motion.shift += cv::Point2d(change[0], change[1]);
        fit.motion.scale = std::clamp(fit.motion.scale + change[2], 0.4, 2.5);
        fit.motion.turn += change[3] / fit.motion.scale;
        fit.motion.parallax += cv::Point2d(change[4], change[5]);
        fit.fattening += change[6];
        result = {fit, standard_error(equations, inverse) / width};
        if (cv::norm(change) * width < settled_change) break;
    }
    return result;
}

}  // namespace depthlens
