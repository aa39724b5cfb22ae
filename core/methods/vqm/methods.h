#pragma once

#include "core/data/method.h"

namespace depthlens {

Method vqm_method();

}  // namespace depthlens
