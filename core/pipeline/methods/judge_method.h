#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method judge_method();

}  // namespace depthlens
