#include "core/methods/flat_target/plane_fit.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace depthlens {
namespace {

struct PlaneSample {
    cv::Vec3d ray;
    double inverse = 0;  ///< 1 / Z
    cv::Point pixel;

    double misfit(const Plane& plane) const { return std::abs(inverse - plane.reciprocal.dot(ray)); }
};

/// Over an even choice of the samples.
template <class Measure>
double median_of(const std::vector<PlaneSample>& samples, size_t most, Measure measure) {
    std::vector<double> values;
    for (size_t i = 0; i < samples.size(); i += (samples.size() / most) | 1U) values.push_back(measure(samples[i]));
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

/// Of planes through three samples, the one nearest to most. It is the start, so that a thing before the wall does not
/// pull the fit.
std::optional<Plane> least_median_plane(const std::vector<PlaneSample>& samples) {
    constexpr size_t fewest = 10;
    cv::RNG random(1);
    std::optional<Plane> best;
    double least = INFINITY;
    for (int attempt = 0; samples.size() >= fewest && attempt < 100; ++attempt) {
        cv::Matx33d rays;
        cv::Vec3d inverses;
        for (int row = 0; row < 3; ++row) {
            const PlaneSample& sample = samples[random.uniform(0, static_cast<int>(samples.size()))];
            std::copy_n(sample.ray.val, 3, &rays(row, 0));
            inverses[row] = sample.inverse;
        }
        if (std::abs(cv::determinant(rays)) < 1e-9) continue;
        const Plane plane{rays.solve(inverses, cv::DECOMP_LU)};
        const double median = median_of(samples, 500, [&](const PlaneSample& sample) { return sample.misfit(plane); });
        if (median < least) std::tie(least, best) = std::pair(median, plane);
    }
    return best;
}

double inlier_limit(const std::vector<PlaneSample>& samples, const Plane& plane) {
    constexpr double deviation_per_median = 1.4826;
    constexpr size_t most = 10000;
    // Coarse steps can put most points exactly on the plane, and the rest are no outliers for that.
    return std::max(
        5 * deviation_per_median * median_of(samples, most, [&](const PlaneSample& one) { return one.misfit(plane); }),
        0.005 * median_of(samples, most, [](const PlaneSample& one) { return one.inverse; }));
}

std::optional<Plane> least_squares_plane(const std::vector<PlaneSample>& samples, const Plane& near_to, double limit) {
    cv::Matx33d products;
    cv::Vec3d sums, solution;
    for (const PlaneSample& sample : samples) {
        if (sample.misfit(near_to) > limit) continue;
        products += sample.ray * sample.ray.t();
        sums += sample.ray * sample.inverse;
    }
    return cv::solve(products, sums, solution, cv::DECOMP_CHOLESKY) ? std::optional(Plane{solution}) : std::nullopt;
}

}  // namespace

double Plane::tilt_from(const cv::Vec3d& direction) const {
    return std::atan2(cv::norm(reciprocal.cross(direction)), reciprocal.dot(direction)) * 180 / CV_PI;
}

cv::Mat3f rays_of(const Camera& camera, const cv::Rect& area) {
    cv::Mat3f rays(area.size());
    for (int y = 0; y < rays.rows; ++y) {
        for (int x = 0; x < rays.cols; ++x) rays(y, x) = camera.back_project(area.tl() + cv::Point(x, y), 1);
    }
    return rays;
}

std::optional<PlaneFit> fit_plane(const cv::Mat1f& z, const cv::Mat3f& rays) {
    std::vector<PlaneSample> samples;
    for (int y = 0; y < z.rows; ++y) {
        for (int x = 0; x < z.cols; ++x) {
            if (z(y, x) > 0) samples.push_back({rays(y, x), 1.0 / z(y, x), {x, y}});
        }
    }
    std::optional<Plane> plane = least_median_plane(samples);
    double limit = 0;
    for (int round = 0; plane && round < 3; ++round) {
        limit = inlier_limit(samples, *plane);
        plane = least_squares_plane(samples, *plane, limit);
    }
    if (!plane) return std::nullopt;

    PlaneFit fit{*plane, cv::Mat1f(z.size(), NAN), cv::Mat1b::zeros(z.size())};
    for (const PlaneSample& sample : samples) {
        const double residual = plane->distance_of(sample.ray / sample.inverse), misfit = sample.misfit(*plane);
        fit.residuals(sample.pixel) = static_cast<float>(residual);
        if (misfit > limit) continue;
        fit.inliers(sample.pixel) = 255;
        fit.rms += residual * residual;
        fit.inverse_rms += misfit * misfit;
    }
    for (double* sum : {&fit.rms, &fit.inverse_rms}) *sum = std::sqrt(*sum / cv::countNonZero(fit.inliers));
    return fit;
}

}  // namespace depthlens
