#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method noise_method();

}  // namespace depthlens
