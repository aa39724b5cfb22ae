#pragma once

#include "core/pipeline/method.h"

namespace depthlens {

Method bitstream_method();

}  // namespace depthlens
