#pragma once

#include "core/data/method.h"

namespace depthlens {

Method measured_stereo_method();
Method luminance_stereo_method();
Method classical_stereo_method();
Method wta_stereo_method();
Method sgbm_stereo_method();

}  // namespace depthlens
