#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method vqm_method();

}  // namespace depthlens
