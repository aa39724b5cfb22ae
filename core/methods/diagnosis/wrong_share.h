#pragma once

#include "core/methods/diagnosis/examination.h"

namespace depthlens {

/// Each pixel's chance of being wrong, from what the measurements explain and what the verified detector adds.
cv::Mat1f wrong_chance_of(const Examination& examined, const std::vector<Measurement>& measurements);

}  // namespace depthlens
