#pragma once

#include "core/data/method.h"

namespace depthlens {

Method align_method();

}  // namespace depthlens
