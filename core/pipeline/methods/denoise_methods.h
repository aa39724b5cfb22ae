#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method sbnr_method();
Method mcnrr_method();

}  // namespace depthlens
