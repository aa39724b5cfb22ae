#pragma once

#include <cmath>
#include <vector>

namespace depthlens {

/// The five-parameter logistic, b1 (1/2 - 1 / (1 + exp(b2 (x - b3)))) + b4 x + b5.
struct Logistic {
    double b1 = 0, b2 = 0, b3 = 0, b4 = 0, b5 = 0;

    double operator()(double x) const { return b1 * std::tanh(b2 * (x - b3) / 2) / 2 + b4 * x + b5; }
};

/// The least-squares fit. Below eight points, which five parameters would follow too closely, it is a line.
Logistic fit_logistic(const std::vector<double>& x, const std::vector<double>& y);

/// How well a metric predicts scores. What is undefined, such as a constant's correlation, is NaN.
struct Agreement {
    int count = 0;
    double plcc_raw = NAN, srcc = NAN, krcc = NAN;                  ///< signed
    double plcc = NAN, rmse = NAN, mae = NAN, outlier_ratio = NAN;  ///< after the fit
    Logistic fit;
};

/// An outlier misses its score by more than twice its entry of `deviations`, which may be empty or hold NaN.
Agreement agreement_of(const std::vector<double>& metric, const std::vector<double>& scores,
                       const std::vector<double>& deviations = {});

/// Each figure's median.
Agreement median_agreement(const std::vector<Agreement>& trials);

/// Compares the residual variances of two metrics on the same items, one-sided at 95 %.
struct FTest {
    double ratio = NAN;  ///< the larger variance over the smaller
    double critical = NAN;

    bool significant() const { return ratio > critical; }
};

FTest f_test(const Agreement& a, const Agreement& b);

}  // namespace depthlens
