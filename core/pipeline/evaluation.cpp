#include "core/pipeline/evaluation.h"

#include <chrono>

#include "core/pipeline/inspection.h"

namespace depthlens {

Snapshot evaluate(const FramePtr& frame, const Recipe& recipe, StageCache& cache, const Context& context) {
    const auto start = std::chrono::steady_clock::now();
    Snapshot snapshot{frame};
    if (frame->view.texture) snapshot.layers.push_back({texture_layer, "Texture", {.picture = frame->view.texture}});
    if (frame->view.depth) snapshot.layers.push_back({depth_layer, "Depth", {.depth = frame->view.depth}});
    if (frame->truth) snapshot.layers.push_back({truth_layer, "Truth", {.depth = frame->truth}});
    for (Layer& layer : snapshot.layers) {
        if (!layer.content.depth || !frame->view.texture) continue;
        layer.inspection =
            inspect(*frame, layer.content.depth, bpr_option_table().read(recipe.detection), cache, context);
    }
    snapshot.elapsed_ms = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    return snapshot;
}

}  // namespace depthlens
