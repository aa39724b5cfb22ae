#include "core/methods/alignment/edge_fit.h"

#include <array>
#include <numeric>

namespace depthlens {
namespace {

/// Shift in x and y, scale, turn, parallax in x and y, and fattening.
using Parameters = cv::Vec<double, 7>;
using Matrix = cv::Matx<double, 7, 7>;

constexpr int tiles = 5;                 // each way
constexpr double settled_change = 0.02;  // pixels

struct NormalEquations {
    Matrix matrix;
    std::array<Parameters, size_t{tiles} * tiles> by_tile;  ///< the right side
    double weight = 0;
};

/// The mean evidence under the steps at each offset from where the fit puts them, by the nearest pixel.
std::vector<double> agreements_elsewhere(PooledEdges edges, const EdgeFit& fit, const std::vector<cv::Point>& offsets) {
    const cv::Size size = edges[0].evidence->size();
    int reach = 0;
    std::vector<int> along_rows;
    for (const cv::Point offset : offsets) {
        reach = std::max({reach, std::abs(offset.x), std::abs(offset.y)});
        along_rows.push_back(offset.y * size.width + offset.x);
    }
    const StepPlacer place_of(fit, size);
    std::vector<float> sums(offsets.size());
    double weight = 1e-9;
    for (const auto& [steps, evidence] : edges) {
        for (const DepthStep& step : *steps) {
            const cv::Point pixel = place_of(step);
            const float *values = evidence->plane(step.direction)[0], own = step.weight;
            const ptrdiff_t index = ptrdiff_t{pixel.y} * size.width + pixel.x;
            const bool is_inside = evidence->has_room(pixel, reach);
            for (size_t i = 0; i < offsets.size(); ++i) {
                if (is_inside || evidence->has_room(pixel + offsets[i], 0))
                    sums[i] += own * values[index + along_rows[i]];
            }
            weight += own;
        }
    }
    std::vector<double> means;
    for (const float sum : sums) means.push_back(sum / weight);
    return means;
}

/// Steps are matched so many at a time, side by side, as picking each one's peak by branches is slow.
constexpr size_t batch = 64;
using Batch = std::array<float, batch>;

struct EdgeMatches {
    Batch distances{};  ///< pixels along the normal
    Batch strengths{};  ///< 0 where there is no edge
};

EdgeMatches nearest_edges(const EdgeEvidence& evidence, std::span<const DepthStep> steps, const StepPlacer& place_of) {
    constexpr int reach = 3;
    std::array<Batch, 2 * reach + 1> profiles{};
    for (size_t k = 0; k < steps.size(); ++k) {
        const DepthStep& step = steps[k];
        const cv::Point2f place = place_of(step);
        const bool is_inside = evidence.has_room(place, reach + 1);
        for (int i = -reach; i <= reach; ++i) {
            const cv::Point2f along = place + i * step.normal;
            profiles[i + reach][k] =
                is_inside ? evidence.inside_at(along, step.direction) : evidence.at(along, step.direction);
        }
    }
    EdgeMatches best;
    for (int i = 1; i < 2 * reach; ++i) {
        for (size_t k = 0; k < batch; ++k) {
            const float before = profiles[i - 1][k], own = profiles[i][k], after = profiles[i + 1][k];
            const float distance = static_cast<float>(i - reach) + 0.5F * (before - after) / (before + after - 2 * own);
            const float strength = own / (1 + distance * distance / 2);
            const bool is_better = (own > before) & (own >= after) & (strength > best.strengths[k]);
            best.distances[k] = is_better ? distance : best.distances[k];
            best.strengths[k] = is_better ? strength : best.strengths[k];
        }
    }
    return best;
}

void add_matches(NormalEquations& equations, const EdgeEvidence& evidence, std::span<const DepthStep> steps,
                 const StepPlacer& place_of) {
    const EdgeMatches matches = nearest_edges(evidence, steps, place_of);
    const cv::Size2f size = evidence.size();
    const cv::Point2f centre(size.width / 2 - 0.5F, size.height / 2 - 0.5F),
        per_tile(tiles / size.width, tiles / size.height);
    // An eighth column fills the vectors.
    std::array<std::array<float, 8>, Matrix::rows> products{};
    for (size_t k = 0; k < steps.size(); ++k) {
        const DepthStep& step = steps[k];
        const cv::Point2f n = step.normal, q = (step.place - centre) * (1 / size.width);
        const float proximity = place_of.proximity(step), weight = step.weight * matches.strengths[k];
        const std::array<float, 8> slope{n.x, n.y, n.dot(q), q.x * n.y - q.y * n.x, n.x * proximity, n.y * proximity,
                                         -1,  0};
        Parameters& right = equations.by_tile[static_cast<int>(step.place.y * per_tile.y) * tiles +
                                              static_cast<int>(step.place.x * per_tile.x)];
        for (int row = 0; row < Matrix::rows; ++row) {
            const float weighted = weight * slope[row];
            for (size_t column = 0; column < slope.size(); ++column) products[row][column] += weighted * slope[column];
            right[row] += weighted * matches.distances[k];
        }
        equations.weight += weight;
    }
    for (int row = 0; row < Matrix::rows; ++row) {
        for (int column = 0; column < Matrix::cols; ++column)
            equations.matrix(row, column) += products[std::min(row, column)][std::max(row, column)];
    }
}

NormalEquations equations_for(PooledEdges edges, const EdgeFit& fit) {
    const StepPlacer place_of(fit, edges[0].evidence->size());
    NormalEquations equations;
    for (const auto& [steps, evidence] : edges) {
        for (size_t first = 0; first < steps->size(); first += batch)
            add_matches(equations, *evidence, std::span(*steps).subspan(first, std::min(batch, steps->size() - first)),
                        place_of);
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

StepPlacer::StepPlacer(const EdgeFit& fit, cv::Size size)
    : parallax_(fit.motion.parallax * size.width),
      scale_(static_cast<float>(fit.motion.scale)),
      turn_(static_cast<float>(fit.motion.scale * fit.motion.turn)),
      fattening_(static_cast<float>(fit.fattening * size.width)),
      middle_(static_cast<float>(std::midpoint(fit.motion.inverse_depths.low, fit.motion.inverse_depths.high))),
      per_span_(static_cast<float>(1 / fit.motion.inverse_depths.span())) {
    origin_ = fit.motion.moved({}, middle_, size);
}

double agreement(PooledEdges edges, const EdgeFit& fit) {
    const StepPlacer place_of(fit, edges[0].evidence->size());
    double sum = 0, weight = 1e-9;
    for (const auto& [steps, evidence] : edges) {
        for (const DepthStep& step : *steps) {
            sum += step.weight * evidence->at(place_of(step), step.direction);
            weight += step.weight;
        }
    }
    return sum / weight;
}

double significance(PooledEdges edges, const EdgeFit& fit, int places) {
    // A sunflower's spiral, from 6 pixels out to a tenth of the width.

    const double farthest = std::max(12.0, edges[0].evidence->size().width / 10.0);
    std::vector<cv::Point> offsets;
    for (int i = 0; i < places; ++i) {
        const double radius = 6 + (farthest - 6) * std::sqrt((i + 0.5) / places), angle = 2.39996 * i;
        offsets.emplace_back(cv::Point2d(std::cos(angle), std::sin(angle)) * radius);
    }
    cv::Scalar mean, deviation;
    cv::meanStdDev(agreements_elsewhere(edges, fit, offsets), mean, deviation);
    return (agreement(edges, fit) - mean[0]) / (deviation[0] + 0.002);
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
