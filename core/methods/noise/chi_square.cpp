#include "core/methods/noise/chi_square.h"

#include <cmath>

namespace depthlens {

double chi_square_limit(int degrees_of_freedom) {
    constexpr double normal_limit = 1.6448536;
    const double variance = 2.0 / (9.0 * degrees_of_freedom);
    return degrees_of_freedom * std::pow(1 - variance + normal_limit * std::sqrt(variance), 3);
}

double independence_ratio(const cv::Mat1d& counts) {
    cv::Mat1d rows, columns;
    cv::reduce(counts, rows, 1, cv::REDUCE_SUM);
    cv::reduce(counts, columns, 0, cv::REDUCE_SUM);
    const int used_rows = cv::countNonZero(rows), used_columns = cv::countNonZero(columns);
    if (used_rows < 2 || used_columns < 2) return NAN;
    const double total = cv::sum(rows)[0];
    double statistic = 0;
    for (int y = 0; y < counts.rows; ++y) {
        for (int x = 0; x < counts.cols; ++x) {
            const double expected = rows(y) * columns(x) / total;
            if (expected > 0) statistic += std::pow(counts(y, x) - expected, 2) / expected;
        }
    }
    return statistic / chi_square_limit((used_rows - 1) * (used_columns - 1));
}

double fit_ratio(std::span<const double> observed, std::span<const double> expected, double total) {
    constexpr double least_expected = 5;
    double statistic = 0, observed_rest = total, expected_rest = total;
    int classes = 1;
    for (size_t i = 0; i < observed.size(); ++i) {
        if (expected[i] < least_expected) continue;
        statistic += std::pow(observed[i] - expected[i], 2) / expected[i];
        observed_rest -= observed[i];
        expected_rest -= expected[i];
        ++classes;
    }
    statistic += std::pow(observed_rest - expected_rest, 2) / std::max(expected_rest, least_expected);
    return classes > 3 ? statistic / chi_square_limit(classes - 3) : NAN;  // (49)
}

}  // namespace depthlens
