#pragma once

#include "core/data/source.h"
#include "core/methods/diagnosis/verdict.h"
#include "core/pipeline/assessment.h"

namespace depthlens {

struct MethodResult;
using MethodResultPtr = std::shared_ptr<const MethodResult>;

struct EvaluationRequest {
    FramePtr frame;
    Recipe recipe;
    FrameSourcePtr source;  ///< that the frame is from; may be null
    int index = 0;
    Thoroughness thoroughness = Thoroughness::Everything;

    /// Gets the state so far before each long part. Layers not yet done are pending, with their content in `previous`,
    /// or with a first result from one view.
    std::function<void(Snapshot)> on_partial;
    SnapshotPtr previous;

    DepthPtr sequence_sample;  ///< from sample_depths
    bool with_verdicts = false;
};

/// The layers that `evaluate` will give, all pending. It computes nothing.
Snapshot pending_snapshot(const EvaluationRequest& request);

/// The layers of a frame that cannot be read: all empty, with the reason. `request.frame` is any other frame.
Snapshot failed_snapshot(const EvaluationRequest& request, const InputError& error);

/// The result of one step, with only the steps that it needs and no assessment. Throws InputError.
MethodResultPtr result_of(const Step& step, const EvaluationRequest& request, StageCache& cache,
                          const Context& context = {});

/// Where each pixel of a step's result comes from, through all the Refine steps that lead straight to it. Null for a
/// step of another group. Throws InputError.
OriginsPtr origins_of(const Step& step, const EvaluationRequest& request, StageCache& cache,
                      const Context& context = {});

/// The verdict on an input's or a result's depth map. Throws InputError if the frame has no such map.
VerdictPtr verdict_of(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                      const Context& context = {}, Care care = Care::Full);

/// One layer alone, computing no more than it needs. Empty if the frame has no such layer. Throws InputError.
LayerContent content_of(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                        const Context& context = {});

/// One of `evaluate`'s layers without a parent, computing no more than it needs.
Layer evaluate_layer(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                     const Context& context = {});

/// A frame's layers: its inputs and the steps' results, with every depth map among them assessed.
/// A step that fails leaves a layer that says why, and the rest goes on.
Snapshot evaluate(const EvaluationRequest& request, StageCache& cache, const Context& context = {});

/// The assessment of an input's or a result's depth map. Throws InputError.
AssessmentPtr assessment_of(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                            const Context& context = {});

}  // namespace depthlens
