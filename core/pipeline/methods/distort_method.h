#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method distort_method();

}  // namespace depthlens
