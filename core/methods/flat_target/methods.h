#pragma once

#include "core/data/method.h"

namespace depthlens {

Method plane_method();

}  // namespace depthlens
