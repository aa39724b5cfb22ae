#pragma once

#include "core/data/method.h"

namespace depthlens {

Method code_method();
Method bitstream_method();

}  // namespace depthlens
