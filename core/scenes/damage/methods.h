#pragma once

#include "core/data/method.h"

namespace depthlens {

Method distort_method();
Method paint_method();

}  // namespace depthlens
