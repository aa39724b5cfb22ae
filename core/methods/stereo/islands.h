#pragma once

#include "core/methods/stereo/views.h"

namespace depthlens::stereo {

/// Takes away the trust in islands of disparity that are mismatches on which both views agree: all tiny ones, and
/// larger ones whose fine detail is in no side view, or, in views that we rectified, round which most matches fail.
void distrust_islands(const Views& views, const cv::Mat1f& disparity, cv::Mat1b& trusted);

}  // namespace depthlens::stereo
