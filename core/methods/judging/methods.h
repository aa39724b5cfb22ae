#pragma once

#include "core/data/method.h"

namespace depthlens {

Method judge_method();

}  // namespace depthlens
