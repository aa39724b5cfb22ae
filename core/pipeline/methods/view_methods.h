#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method synth_method();
Method vqm_method();

}  // namespace depthlens
