#pragma once

#include "core/data/method.h"

namespace depthlens {

Method dss_method();

}  // namespace depthlens
