#include "core/methods/alignment/edge_fit.h"

#include <array>

namespace depthlens {
namespace {

/// Shift in x and y, scale, turn, parallax in x and y, and fattening.
using Parameters = cv::Vec<double, 7>;
using Matrix = cv::Matx<double, 7, 7>;

constexpr int tiles = 5;  // each way

struct NormalEquations {
    Matrix matrix;
    std::array<Parameters, size_t{tiles} * tiles> by_tile;  ///< the right side
    double weight = 0;
};

std::vector<double> agreements(PooledEdges edges, const EdgeFit& fit, const std::vector<cv::Point2f>& offsets) {
    std::vector<double> sums(offsets.size());
    double weight = 1e-9;
    for (const auto& [steps, evidence] : edges) {
        for (const DepthStep& step : *steps) {
            const cv::Point2f place = fit.place_of(step, evidence->size());
            const int direction = EdgeEvidence::direction_of(step.normal);
            for (size_t i = 0; i < offsets.size(); ++i)
                sums[i] += step.weight * evidence->at(place + offsets[i], direction);
            weight += step.weight;
        }
    }
    for (double& sum : sums) sum /= weight;
    return sums;
}

struct EdgeMatch {
    float distance = 0;  ///< pixels along the normal
    float strength = 0;  ///< 0 if there is no edge
};

EdgeMatch nearest_edge(const EdgeEvidence& evidence, cv::Point2f place, cv::Point2f normal) {
    constexpr int reach = 3;
    const int direction = EdgeEvidence::direction_of(normal);
    std::array<float, 2 * reach + 1> profile{};
    for (int i = -reach; i <= reach; ++i) profile[i + reach] = evidence.at(place + i * normal, direction);
    EdgeMatch best;
    for (int i = 1; i < 2 * reach; ++i) {
        const float before = profile[i - 1], own = profile[i], after = profile[i + 1];
        if (own <= before || own < after) continue;
        const float distance = static_cast<float>(i - reach) + 0.5F * (before - after) / (before + after - 2 * own);
        const float strength = own / (1 + distance * distance / 2);
        if (strength > best.strength) best = {distance, strength};
    }
    return best;
}

NormalEquations equations_for(PooledEdges edges, const EdgeFit& fit) {
    NormalEquations equations;
    for (const auto& [steps, evidence] : edges) {
        const cv::Size2f size = evidence->size();
        for (const DepthStep& step : *steps) {
            const EdgeMatch match = nearest_edge(*evidence, fit.place_of(step, evidence->size()), step.normal);
            const cv::Point2d n = step.normal,
                              q = (step.place - cv::Point2f(size.width - 1, size.height - 1) / 2) / size.width;
            const double proximity = fit.motion.proximity(step.inverse_depth), weight = step.weight * match.strength;
            const Parameters slope(n.x, n.y, n.dot(q), q.cross(n), n.x * proximity, n.y * proximity, -1);
            const int tile = static_cast<int>(step.place.y * tiles / size.height) * tiles +
                             static_cast<int>(step.place.x * tiles / size.width);
            equations.matrix += slope * slope.t() * weight;
            equations.by_tile[tile] += slope * (weight * match.distance);
            equations.weight += weight;
        }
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

cv::Point2f EdgeFit::place_of(const DepthStep& step, cv::Size size) const {
    return cv::Point2f(motion.moved(step.place, step.inverse_depth, size)) - step.normal * (fattening * size.width);
}

double agreement(PooledEdges edges, const EdgeFit& fit) {
    return agreements(edges, fit, {{0, 0}}).front();
}

double significance(PooledEdges edges, const EdgeFit& fit) {
    // A sunflower's spiral, from 6 pixels out to a tenth of the width.
    constexpr int trials = 120;
    const double farthest = std::max(12.0, edges[0].evidence->size().width / 10.0);
    std::vector<cv::Point2f> offsets{{0, 0}};
    for (int i = 0; i < trials; ++i) {
        const double radius = 6 + (farthest - 6) * std::sqrt((i + 0.5) / trials), angle = 2.39996 * i;
        offsets.emplace_back(cv::Point2d(std::cos(angle), std::sin(angle)) * radius);
    }
    const std::vector<double> found = agreements(edges, fit, offsets);
    cv::Scalar mean, deviation;
    cv::meanStdDev(std::vector(found.begin() + 1, found.end()), mean, deviation);
    return (found[0] - mean[0]) / (deviation[0] + 0.002);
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
    }
    return result;
}

}  // namespace depthlens
