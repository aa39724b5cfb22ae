#pragma once

#include "core/data/method.h"

namespace depthlens {

Method mcnrr_method();
Method sbnr_method();
Method noise_method();

}  // namespace depthlens
