#include "core/pipeline/run_method.h"

#include <fmt/format.h>

#include <cmath>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/stage_cache.h"

namespace depthlens {
namespace {

std::vector<const OptionInfo*> named_files(const OptionValues& options) {
    std::vector<const OptionInfo*> found;
    for (const OptionInfo& info : options.infos()) {
        if (info.type == OptionType::File && !options.file(info.key).path.empty()) found.push_back(&info);
    }
    return found;
}

OptionValues with_files_read(OptionValues options) {
    constexpr uint64_t most_megabytes = 256;
    for (const OptionInfo* info : named_files(options)) {
        const Path path = options.file(info->key).path;
        std::error_code unsized;
        if (std::filesystem::file_size(path, unsized) >> 20U > most_megabytes && !unsized)
            throw InputError(path, fmt::format("--{} takes a file of at most {} MB", info->key, most_megabytes));
        options.set(info->key, OptionFile{path, read_file(path)});
    }
    return options;
}

}  // namespace

std::vector<int> frames_to_average(const Method& method, int count) {
    const int taken = method.sampled_frames > 0 ? std::min(method.sampled_frames, count) : count;
    std::vector<int> indices(taken);
    for (int i = 1; i < taken; ++i) indices[i] = static_cast<int>(std::lround(1.0 * i * (count - 1) / (taken - 1)));
    return indices;
}

std::vector<double> settings_of(const Method& method, const OptionValues& options, const OptionValues& detection) {
    std::vector<double> settings = options.numbers();
    if (method.uses_detection) std::ranges::copy(detection.numbers(), std::back_inserter(settings));
    for (const OptionInfo* info : named_files(options)) {
        const Path& file = options.file(info->key).path;
        std::error_code absent;
        settings.push_back(static_cast<uint32_t>(std::filesystem::hash_value(file)));
        settings.push_back(
            static_cast<double>(std::filesystem::last_write_time(file, absent).time_since_epoch().count()));
    }
    return settings;
}

MethodResultPtr run_method(const Method& method, const MethodInput& input, const OptionValues& options,
                           const Context& context) {
    const TexturePtr& texture = input.frame.first().texture;
    if (method.needs_depth && !input.depth) throw InputError(fmt::format("{} needs a depth map (--depth)", method.id));
    if (method.needs_texture && !texture)
        throw InputError(fmt::format("{} needs the colour image (--texture)", method.id));
    options.validate();
    StageCache::Key key{method.id, {input.depth}, settings_of(method, options, input.detection)};
    for (const View& view : input.frame.views) key.inputs.push_back(view.texture);
    // Picked frames are also reached as frames of the whole recording, where these methods have other neighbours.
    if (method.group == MethodGroup::Code || method.group == MethodGroup::Align)
        key.options.insert(key.options.end(), {1.0 * input.index, 1.0 * input.frame_count});
    return input.cache.get<MethodResult>(
        key, [&] { return std::make_shared<MethodResult>(method.run(input, with_files_read(options), context)); });
}

}  // namespace depthlens
