#pragma once

#include "core/data/method.h"

namespace depthlens {

Method tsf1_method();
Method tsf2_method();
Method tsf3_method();

}  // namespace depthlens
