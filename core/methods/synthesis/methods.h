#pragma once

#include "core/data/method.h"

namespace depthlens {

Method synth_method();

}  // namespace depthlens
