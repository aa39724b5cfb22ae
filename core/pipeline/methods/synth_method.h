#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method synth_method();

}  // namespace depthlens
