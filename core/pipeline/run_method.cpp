#include "core/pipeline/run_method.h"

#include <fmt/format.h>

#include <cmath>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/stage_cache.h"

namespace depthlens {

std::vector<int> frames_to_average(const Method& method, int count) {
    const int taken = method.sampled_frames > 0 ? std::min(method.sampled_frames, count) : count;
    std::vector<int> indices(taken);
    for (int i = 1; i < taken; ++i) indices[i] = static_cast<int>(std::lround(1.0 * i * (count - 1) / (taken - 1)));
    return indices;
}

std::vector<double> settings_of(const Method& method, const OptionValues& options, const OptionValues& detection,
                                const std::filesystem::path& file, std::span<const double> list) {
    std::vector<double> settings = options.values();
    if (method.uses_detection) settings.insert(settings.end(), detection.values().begin(), detection.values().end());
    if (!file.empty()) {
        std::error_code absent;
        settings.push_back(static_cast<uint32_t>(std::filesystem::hash_value(file)));
        settings.push_back(
            static_cast<double>(std::filesystem::last_write_time(file, absent).time_since_epoch().count()));
    }
    settings.insert(settings.end(), list.begin(), list.end());
    return settings;
}

MethodResultPtr run_method(const Method& method, const MethodInput& input, const OptionValues& options,
                           const Context& context) {
    const TexturePtr& texture = input.frame.view.texture;
    if (method.needs_depth && !input.depth) throw InputError(fmt::format("{} needs a depth map (--depth)", method.id));
    if (method.needs_texture && !texture)
        throw InputError(fmt::format("{} needs the colour image (--texture)", method.id));
    options.validate();
    const StageCache::Key key{method.id,
                              {texture, input.depth, input.frame.other.texture},
                              settings_of(method, options, input.detection, input.file, input.list)};
    return input.cache.get<MethodResult>(key, [&] {
        const std::vector<uchar> content = input.file.empty() ? std::vector<uchar>() : read_file(input.file);
        MethodInput loaded = input;
        loaded.file_content = content;
        return std::make_shared<MethodResult>(method.run(loaded, options, context));
    });
}

}  // namespace depthlens
