#pragma once

#include "core/data/method.h"

namespace depthlens {

Method auto_method();

}  // namespace depthlens
