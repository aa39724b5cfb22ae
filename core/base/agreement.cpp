#include "core/base/agreement.h"

#include <opencv2/core.hpp>
#include <unsupported/Eigen/SpecialFunctions>

#include <algorithm>

#include "core/base/correlation.h"

namespace depthlens {
namespace {

constexpr size_t least_for_logistic = 8;

struct Fit {
    Logistic curve;
    double squares = INFINITY;
};

/// With the steepness and the middle given, the other three parameters are linear.
Fit fit_linear_part(const std::vector<double>& x, const std::vector<double>& y, double steepness, double middle) {
    std::vector<cv::Vec3d> terms;
    cv::Matx33d normal;
    cv::Vec3d right;
    for (size_t i = 0; i < x.size(); ++i) {
        const cv::Vec3d& term = terms.emplace_back(Logistic{1, steepness, middle}(x[i]), x[i], 1);
        normal += term * term.t();
        right += term * y[i];
    }
    cv::Vec3d b;
    cv::solve(normal, right, b, cv::DECOMP_SVD);
    Fit fit{{b[0], steepness, middle, b[1], b[2]}, 0};
    for (size_t i = 0; i < x.size(); ++i) fit.squares += std::pow(terms[i].dot(b) - y[i], 2);
    return fit;
}

/// For a standardised x: the best of a grid, then steps that shrink. It needs no first guess, and cannot diverge.
Logistic search_logistic(const std::vector<double>& x, const std::vector<double>& y) {
    std::vector<double> sorted = x;
    std::ranges::sort(sorted);
    Fit best;
    const auto improves = [&](double steepness, double middle) {
        const Fit fit = fit_linear_part(x, y, std::clamp(steepness, 0.1, 50.0),
                                        std::clamp(middle, sorted.front() - 1, sorted.back() + 1));
        if (!(fit.squares < best.squares)) return false;
        best = fit;
        return true;
    };
    for (const double steepness : {0.5, 1.5, 4.0, 10.0, 25.0}) {
        for (size_t i = 0; i <= 12; ++i) improves(steepness, sorted[i * (sorted.size() - 1) / 12]);
    }
    double step = 0.5;
    for (int round = 0; round < 200 && step > 1e-5; ++round) {
        const double steepness = best.curve.b2, middle = best.curve.b3;
        if (!improves(steepness * (1 + step), middle) && !improves(steepness / (1 + step), middle) &&
            !improves(steepness, middle + step) && !improves(steepness, middle - step))
            step /= 2;
    }
    return best.curve;
}

/// The ratio that Fisher's F exceeds with a probability of 5 %.
double critical_f(double upper_freedom, double lower_freedom) {
    double low = 0, high = 1;
    for (int i = 0; i < 50; ++i) {
        const double middle = (low + high) / 2;
        (Eigen::numext::betainc(upper_freedom / 2, lower_freedom / 2, middle) < 0.95 ? low : high) = middle;
    }
    return lower_freedom * low / (upper_freedom * (1 - low));
}

}  // namespace

Logistic fit_logistic(const std::vector<double>& x, const std::vector<double>& y) {
    if (is_constant(x)) return {.b5 = cv::mean(y)[0]};
    const double mean = cv::mean(x)[0];
    std::vector<double> z = x;
    for (double& value : z) value -= mean;
    const double deviation = cv::norm(z) / std::sqrt(z.size());
    for (double& value : z) value /= deviation;
    const Logistic c = x.size() < least_for_logistic ? fit_linear_part(z, y, 0, 0).curve : search_logistic(z, y);
    return {c.b1, c.b2 / deviation, mean + c.b3 * deviation, c.b4 / deviation, c.b5 - c.b4 * mean / deviation};
}

Agreement agreement_of(const std::vector<double>& metric, const std::vector<double>& scores,
                       const std::vector<double>& deviations) {
    Agreement result{.count = static_cast<int>(metric.size())};
    if (result.count < 3) return result;
    result.plcc_raw = pearson(metric, scores);
    result.srcc = spearman(metric, scores);
    result.krcc = kendall_tau_b(metric, scores);
    result.fit = fit_logistic(metric, scores);
    std::vector<double> predicted;
    double outliers = 0, judged = 0;
    for (size_t i = 0; i < metric.size(); ++i) {
        predicted.push_back(result.fit(metric[i]));
        if (deviations.empty() || std::isnan(deviations[i])) continue;
        ++judged;
        if (std::abs(predicted[i] - scores[i]) > 2 * deviations[i]) ++outliers;
    }
    result.plcc = pearson(predicted, scores);
    result.rmse = cv::norm(predicted, scores, cv::NORM_L2) / std::sqrt(result.count);
    result.mae = cv::norm(predicted, scores, cv::NORM_L1) / result.count;
    if (judged > 0) result.outlier_ratio = outliers / judged;
    return result;
}

Agreement median_agreement(const std::vector<Agreement>& trials) {
    const auto median = [&](auto member) -> double {
        std::vector<double> values;
        for (const Agreement& trial : trials) values.push_back(trial.*member);
        std::erase_if(values, [](double value) { return std::isnan(value); });
        std::ranges::sort(values);
        return values.empty() ? NAN : (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
    };
    Agreement result{.count = trials.empty() ? 0 : cvRound(median(&Agreement::count))};
    for (const auto member : {&Agreement::plcc_raw, &Agreement::srcc, &Agreement::krcc, &Agreement::plcc,
                              &Agreement::rmse, &Agreement::mae, &Agreement::outlier_ratio})
        result.*member = median(member);
    return result;
}

FTest f_test(const Agreement& a, const Agreement& b) {
    if (std::isnan(a.rmse) || std::isnan(b.rmse)) return {};
    const Agreement &worse = a.rmse > b.rmse ? a : b, &better = a.rmse > b.rmse ? b : a;
    return {a.rmse == b.rmse ? 1 : std::pow(worse.rmse / better.rmse, 2),
            critical_f(worse.count - 1, better.count - 1)};
}

}  // namespace depthlens
