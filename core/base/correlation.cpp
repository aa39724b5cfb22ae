#include "core/base/correlation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace depthlens {
namespace {

double mean_of(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

std::vector<double> ranks_of(const std::vector<double>& values) {
    std::vector<double> sorted = values, ranks;
    std::ranges::sort(sorted);
    for (const double value : values) {
        const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), value);
        ranks.push_back(static_cast<double>((first - sorted.begin()) + (end - sorted.begin()) + 1) / 2);
    }
    return ranks;
}

int order_of(double a, double b) {
    return (a > b ? 1 : 0) - (a < b ? 1 : 0);
}

}  // namespace

bool is_constant(const std::vector<double>& values) {
    return std::ranges::all_of(values, [&](double value) { return value == values.front(); });
}

double pearson(const std::vector<double>& x, const std::vector<double>& y) {
    if (is_constant(x) || is_constant(y)) return NAN;
    const double mean_x = mean_of(x), mean_y = mean_of(y);
    double xx = 0, yy = 0, xy = 0;
    for (size_t i = 0; i < x.size(); ++i) {
        xx += (x[i] - mean_x) * (x[i] - mean_x);
        yy += (y[i] - mean_y) * (y[i] - mean_y);
        xy += (x[i] - mean_x) * (y[i] - mean_y);
    }
    return std::clamp(xy / std::sqrt(xx) / std::sqrt(yy), -1.0, 1.0);
}

double spearman(const std::vector<double>& x, const std::vector<double>& y) {
    return pearson(ranks_of(x), ranks_of(y));
}

double kendall_tau_b(const std::vector<double>& x, const std::vector<double>& y) {
    if (is_constant(x) || is_constant(y)) return NAN;
    double balance = 0, untied_x = 0, untied_y = 0;
    for (size_t i = 0; i < x.size(); ++i) {
        for (size_t j = 0; j < i; ++j) {
            const int in_x = order_of(x[i], x[j]), in_y = order_of(y[i], y[j]);
            balance += in_x * in_y;
            untied_x += in_x * in_x;
            untied_y += in_y * in_y;
        }
    }
    return balance / std::sqrt(untied_x * untied_y);
}

}  // namespace depthlens
