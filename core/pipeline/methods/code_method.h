#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method code_method();

}  // namespace depthlens
