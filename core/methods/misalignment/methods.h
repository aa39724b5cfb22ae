#pragma once

#include "core/data/method.h"

namespace depthlens {

Method paper_detector();
Method fill_method();
Method jbf_method();

}  // namespace depthlens
