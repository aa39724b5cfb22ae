#pragma once

#include "core/model/context.h"
#include "core/pipeline/assessment.h"

namespace depthlens {

struct EvaluationRequest {
    FramePtr frame;
    Recipe recipe;
    Thoroughness thoroughness = Thoroughness::Everything;

    /// Gets the state so far before each long part. Layers not yet done are pending, with their content in `previous`.
    std::function<void(Snapshot)> on_partial;
    SnapshotPtr previous;
};

/// The layers that `evaluate` will give, all pending. It computes nothing.
Snapshot pending_snapshot(const EvaluationRequest& request);

/// A frame's layers: its inputs and the steps' results, with every depth map among them assessed.
/// A step that fails leaves a layer that says why, and the rest goes on.
Snapshot evaluate(const EvaluationRequest& request, StageCache& cache, const Context& context = {});

}  // namespace depthlens
