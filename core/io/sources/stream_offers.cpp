#include "core/io/sources/stream_offers.h"

#include "core/io/sources/track.h"

namespace depthlens {
namespace {

OpenPictures opened_for(const InputSpec& spec, Path InputSpec::*role, const std::string& name,
                        const RecordedStream* partner) {
    const bool is_picture = role == &InputSpec::texture || role == &InputSpec::other_texture;
    StreamWish wish{name, {}, partner};
    if (role == &InputSpec::truth) wish.content = StreamContent::Truth;
    if (role == &InputSpec::sensor_confidence) wish.content = StreamContent::Confidence;
    const Path& path = spec.*role;
    RecordingPtr recording;
    try {
        recording = open_recording(is_pattern(path) ? files_matching(path)[0].path : path);
        return recording ? Track(path, is_picture ? Purpose::Texture : Purpose::Depth, spec.raw, wish).first()
                         : OpenPictures();
    } catch (const InputError&) {
        return {.recording = recording};  // opening the input says why
    }
}

}  // namespace

std::vector<StreamOffer> stream_offers(const InputSpec& spec) {
    const OpenPictures depth = opened_for(spec, &InputSpec::depth, spec.stream_of(&InputSpec::depth), nullptr);
    std::vector<StreamOffer> offers;
    for (const InputRole& role : input_roles()) {
        if (!role.has_streams) continue;
        const OpenPictures opened =
            opened_for(spec, role.path, "", role.path == &InputSpec::texture ? depth.stream : nullptr);
        StreamOffer& offer =
            offers.emplace_back(StreamOffer{role.key, {}, opened.stream ? opened.stream->name : "", opened.recording});
        if (!opened.recording) continue;
        for (const RecordedStream& stream : opened.recording->streams)
            offer.streams.push_back({stream.name, stream.size, stream.frames});
    }
    return offers;
}

}  // namespace depthlens
