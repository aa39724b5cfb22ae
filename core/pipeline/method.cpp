#include "core/pipeline/method.h"

#include <fmt/format.h>

#include <cmath>

#include "core/model/error.h"
#include "core/pipeline/stage_cache.h"

namespace depthlens {

std::vector<int> frames_to_average(const Method& method, int count) {
    const int taken = method.sampled_frames > 0 ? std::min(method.sampled_frames, count) : count;
    std::vector<int> indices(taken);
    for (int i = 1; i < taken; ++i) indices[i] = static_cast<int>(std::lround(1.0 * i * (count - 1) / (taken - 1)));
    return indices;
}

MethodResultPtr run_method(const Method& method, const MethodInput& input, const OptionValues& options,
                           const Context& context) {
    const TexturePtr& texture = input.frame.view.texture;
    if (method.needs_depth && !input.depth) throw InputError(fmt::format("{} needs a depth map (--depth)", method.id));
    if (method.needs_texture && !texture)
        throw InputError(fmt::format("{} needs the colour image (--texture)", method.id));
    options.validate();
    StageCache::Key key{method.id, {texture, input.depth, input.frame.other.texture}, options.values()};
    if (!input.file.empty()) {
        std::error_code absent;
        key.options.push_back(static_cast<uint32_t>(std::filesystem::hash_value(input.file)));
        key.options.push_back(
            static_cast<double>(std::filesystem::last_write_time(input.file, absent).time_since_epoch().count()));
    }
    if (method.uses_detection)
        key.options.insert(key.options.end(), input.detection.values().begin(), input.detection.values().end());
    return input.cache.get<MethodResult>(
        key, [&] { return std::make_shared<MethodResult>(method.run(input, options, context)); });
}

}  // namespace depthlens
