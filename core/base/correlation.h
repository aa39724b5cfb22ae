#pragma once

#include <vector>

// Each takes two lists of one length, and gives NaN if either is constant.

namespace depthlens {

double pearson(const std::vector<double>& x, const std::vector<double>& y);

/// Ties share their mean rank.
double spearman(const std::vector<double>& x, const std::vector<double>& y);

double kendall_tau_b(const std::vector<double>& x, const std::vector<double>& y);

bool is_constant(const std::vector<double>& values);

}  // namespace depthlens
