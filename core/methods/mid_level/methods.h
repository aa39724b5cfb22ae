#pragma once

#include "core/data/method.h"

namespace depthlens {

Method mlh_method();
Method smoothed_mlh_method();

}  // namespace depthlens
