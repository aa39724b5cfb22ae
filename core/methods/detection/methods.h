#pragma once

#include "core/data/method.h"
#include "core/methods/detection/verified_options.h"

namespace depthlens {

Method verified_detector();

/// The confidence is cached, so that another sensitivity costs only a comparison. The frame must have a texture.
MethodResult verify(const MethodInput& input, const VerifiedOptions& options, const Context& context = {});

/// The verified detector's uncertainty as a layer.
MapPtr confidence_map(const cv::Mat1b& uncertainty, const cv::Mat1b& valid);

}  // namespace depthlens
