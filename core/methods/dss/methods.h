#pragma once

#include "core/data/method.h"

namespace depthlens {

Method dss_method();

/// The 75 features in their authors' order, from a result of dss_method().
std::vector<double> dss_features_in(const MethodResult& result);

}  // namespace depthlens
