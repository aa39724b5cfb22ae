#pragma once

#include "core/data/method.h"

namespace depthlens {

Method median_method();
Method guided_method();

}  // namespace depthlens
