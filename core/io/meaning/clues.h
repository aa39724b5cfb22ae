#pragma once

#include "core/io/meaning/depth_sample.h"
#include "core/io/meaning/known_encoding.h"
#include "core/io/meaning/weighing.h"

namespace depthlens {

/// What other files, the names, the numbers and the picture say for each kind.
Weighing<DepthKind> weigh_kinds(const DepthSample& sample, const KnownEncoding& known);

/// The same for the scale, once the kind is settled.
Weighing<double> weigh_scales(const DepthSample& sample, DepthKind kind, const KnownEncoding& known);

}  // namespace depthlens
