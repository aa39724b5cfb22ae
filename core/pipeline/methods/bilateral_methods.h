#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method fill_method();
Method jbf_method();

}  // namespace depthlens
