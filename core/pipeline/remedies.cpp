#include "core/pipeline/remedies.h"

namespace depthlens {

LayerId mend(Recipe& recipe, const LayerId& layer, const Remedy& remedy) {
    const Method& method = method_named(remedy.method);
    Step step{.method = &method, .options = method.defaults};
    for (const auto& [key, value] : remedy.options) step.options.drag(key, value);
    // The user's own result of another method is kept, and not replaced.
    const std::vector<const Step*> live = recipe.live_steps(method.group);
    if (!live.empty() && (live[0]->method != &method || live[0]->input != layer)) recipe.pin(method.group);
    return recipe.apply(step, {layer}).front();
}

LayerId mend_all(Recipe& recipe, const LayerId& layer, const Verdict& verdict) {
    LayerId last = layer;
    for (const Remedy& remedy : verdict.remedies()) last = mend(recipe, last, remedy);
    if (last != layer) recipe.rename(last, "Mended");
    return last;
}

}  // namespace depthlens
