#pragma once

#include "core/data/method.h"

namespace depthlens {

Method diagnose_method();

}  // namespace depthlens
