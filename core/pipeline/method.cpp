#include "core/pipeline/method.h"

#include <fmt/format.h>

#include "core/model/error.h"
#include "core/pipeline/stage_cache.h"

namespace depthlens {

MethodResultPtr run_method(const Method& method, const MethodInput& input, const OptionValues& options,
                           const Context& context) {
    const TexturePtr& texture = input.frame.view.texture;
    if (!input.depth) throw InputError(fmt::format("{} needs a depth map (--depth)", method.id));
    if (method.needs_texture && !texture)
        throw InputError(fmt::format("{} needs the colour image (--texture)", method.id));
    options.validate();
    StageCache::Key key{method.id, {texture, input.depth}, options.values()};
    if (method.uses_detection)
        key.options.insert(key.options.end(), input.detection.values().begin(), input.detection.values().end());
    return input.cache.get<MethodResult>(
        key, [&] { return std::make_shared<MethodResult>(method.run(input, options, context)); });
}

}  // namespace depthlens
