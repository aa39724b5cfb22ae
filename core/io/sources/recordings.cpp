#include <fmt/format.h>

#include <algorithm>

#include "core/io/recordings/stream_choice.h"
#include "core/io/sources/source_kind.h"

namespace depthlens {
namespace {

/// A recording with only a still of one sort, such as a photo without depth, is a picture like any other.
Recognition recognise_recording(const Path& path, const RecordingPtr& recording, InputSpec input) {
    const RecordedStream* depth = likeliest_stream(*recording, StreamContent::Depth);
    const RecordedStream* colour = likeliest_stream(*recording, StreamContent::Colour, depth);
    if (!(depth && colour) && has_raster_extension(path)) return {};
    if (colour && depth && !can_be_laid_on(*depth, *colour) && input.depth.empty() && !input.stretch &&
        !input.depth_intrinsics && input.streams.empty()) {
        input.reasons.push_back(fmt::format(
            "Not used: {}, as it has another shape than the depth, and the cameras are not known.", colour->name));
        colour = nullptr;
    }
    const auto take = [&](Path InputSpec::*role, bool is_there) {
        if ((input.*role).empty() && (is_there || !input.stream_of(role).empty())) input.*role = path;
    };
    take(&InputSpec::texture, colour);
    take(&InputSpec::depth, depth || !colour);
    take(&InputSpec::truth, likeliest_stream(*recording, StreamContent::Truth) && depth);
    const RecordedStream* confidence = likeliest_stream(*recording, StreamContent::Confidence, depth);
    take(&InputSpec::sensor_confidence, confidence && input.depth == path && depth && depth->size == confidence->size);
    take(&InputSpec::other_texture, false);
    return {Sureness::Certain, input};
}

/// A folder of photos or arrays that each hold both pictures is a sequence. Of longer recordings, the first is opened.
Recognition recognise_folder_of_recordings(const Path& folder, InputSpec input) {
    std::vector<Path> files = files_in(folder);
    std::erase_if(files, [&](const Path& file) { return !is_named_as_bag(file) && !has_raster_extension(file); });
    if (files.empty()) return {};
    for (const std::vector<Path>& paths : {files, folders_in(folder)}) {
        const auto is_loose_depth = [&](const Path& path) {
            return !is_named_as_bag(path) && role_in_name(path.filename().string()) == NameRole::Depth;
        };
        if (files.size() > 1 && std::ranges::any_of(paths, is_loose_depth)) return {};
    }
    const auto bag = std::ranges::find_if(files, is_named_as_bag);
    const Path first = bag == files.end() ? files[0] : *bag;
    RecordingPtr recording;
    try {
        recording = open_recording(first);
    } catch (const InputError&) {
        if (bag != files.end()) throw;
    }
    if (!recording || (bag == files.end() && !std::ranges::all_of(files, [&](const Path& file) {
                           return extension_of(file) == extension_of(first);
                       })))
        return {};
    const bool are_stills =
        files.size() > 1 && bag == files.end() &&
        std::ranges::all_of(recording->streams, [](const RecordedStream& one) { return one.frames == 1; });
    if (files.size() > 1 && !are_stills)
        input.reasons.push_back(fmt::format("Of the folder's files, {} is opened.", first.filename().string()));
    return recognise_recording(are_stills ? folder / ("*" + first.extension().string()) : first, recording,
                               std::move(input));
}

}  // namespace

SourceKind recordings() {
    return {[](const Path& path, const InputSpec& given) {
        if (const RecordingPtr recording = open_recording(path)) return recognise_recording(path, recording, given);
        return is_folder(path) ? recognise_folder_of_recordings(path, given) : Recognition();
    }};
}

}  // namespace depthlens
