#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method code_method();
Method bitstream_method();

}  // namespace depthlens
