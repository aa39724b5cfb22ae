#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method median_method();
Method guided_method();

}  // namespace depthlens
