#pragma once

#include "core/methods/misalignment/edge_set.h"

namespace depthlens {

/// Thins the non-zero pixels of `edges` to one pixel's width and follows them into chains.
/// At a junction a chain goes on as straight as it can, and each other branch is a chain of its own.
EdgeSet trace_chains(const cv::Mat1b& edges);

}  // namespace depthlens
