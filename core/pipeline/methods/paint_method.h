#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method paint_method();

}  // namespace depthlens
