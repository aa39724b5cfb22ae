#pragma once

#include "core/data/chart.h"
#include "core/data/layer.h"
#include "core/methods/stereo/costs.h"

namespace depthlens::stereo {

/// 256x256, in decibels below the commonest pair. The first view's luminance grows to the right, the side view's up.
MapPtr joint_histogram(const Model& model);

/// One curve, or one for each class of contrast if they differ. The costs are in decibels if `measured`.
Chart transition_chart(const Costs& costs, Labels labels, bool measured);

/// What each of the three differences says against a match, before it is weighted.
Chart evidence_chart(const Model& model);

Chart disparity_chart(const Model& model);

/// One pixel's data cost over disparity, with the `chosen` disparity marked. It is computed anew.
Chart cost_chart(const Views& views, const DataCost& cost, Labels labels, cv::Point pixel, double chosen,
                 bool measured);

}  // namespace depthlens::stereo
