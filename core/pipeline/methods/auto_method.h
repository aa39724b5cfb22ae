#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method auto_method();

}  // namespace depthlens
