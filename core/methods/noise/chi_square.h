#pragma once

#include <opencv2/core.hpp>

#include <span>

// Each test gives its statistic over the critical value at the 5 % level, as the thesis does in (48) and (51):
// below 1 the hypothesis stands. The result is NaN where there are too few samples or classes.

namespace depthlens {

/// The value that chi-square exceeds by chance in 5 % of cases, by Wilson and Hilferty's approximation.
double chi_square_limit(int degrees_of_freedom);

/// The test of independence (44, 45), on a table of counts.
double independence_ratio(const cv::Mat1d& counts);

/// The test of fit, for a distribution with two fitted parameters. Classes that expect under five samples are pooled
/// with the rest of the `total`, which lies outside all classes.
double fit_ratio(std::span<const double> observed, std::span<const double> expected, double total);

}  // namespace depthlens
