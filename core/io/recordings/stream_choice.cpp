#include "core/io/recordings/stream_choice.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/formats/file_stream.h"
#include "core/io/meaning/name_roles.h"

namespace depthlens {
namespace {

/// "/left/depth/raw" and "/left/colour" share 6 letters.
ptrdiff_t shared_start(const std::string& a, const std::string& b) {
    const std::string_view shared(a.begin(), std::ranges::mismatch(a, b).in1);
    return static_cast<ptrdiff_t>(shared.rfind('/') + 1);
}

bool is_aligned_to_colour(const RecordedStream& stream) {
    const size_t target = stream.name.find("_to_");
    if (stream.content != StreamContent::Depth) return false;
    return target == std::string::npos ? has_word(stream.name, {"aligned", "registered"})
                                       : names_colour(stream.name.substr(target));
}

auto merit_of(const RecordedStream& stream, const RecordedStream* partner) {
    return std::tuple(partner && can_be_laid_on(*partner, stream), stream.content != StreamContent::Grey,
                      partner ? shared_start(stream.name, partner->name) : 0, is_aligned_to_colour(stream),
                      content_in_name(stream.name).has_value(), stream.camera.has_value(),
                      !has_word(stream.name, {"right"}), !has_word(stream.name, {"compressed"}),
                      -std::ssize(words_of(stream.name)), stream.frames);
}

class RecordedPictures : public FileStream {
public:
    RecordedPictures(RecordingPtr recording, const RecordedStream& stream, const Path& path)
        : FileStream(path), recording_(std::move(recording)), stream_(stream) {
        set_frame_count(stream.frames);
    }

    std::optional<double> seconds_of(int index) const override {
        return stream_.seconds.empty() ? std::nullopt : std::optional(stream_.seconds.at(index));
    }

    std::optional<double> frames_per_second() const override {
        const std::vector<double>& times = stream_.seconds;
        if (times.empty() || times.back() <= times.front()) return std::nullopt;
        return static_cast<double>(times.size() - 1) / (times.back() - times.front());
    }

private:
    Raster decode(int index) const override { return recording_->read(&stream_ - recording_->streams.data(), index); }

    RecordingPtr recording_;
    const RecordedStream& stream_;
};

}  // namespace

bool can_be_laid_on(const RecordedStream& depth, const RecordedStream& picture) {
    return (depth.camera && picture.camera) ||
           std::abs(depth.size.aspectRatio() / picture.size.aspectRatio() - 1) <= 0.01;
}

std::optional<StreamContent> content_in_name(std::string_view name) {
    // In "/depth_camera/rgb/image", the last part that says anything counts.
    for (std::string_view rest = name; !rest.empty();) {
        const size_t slash = rest.rfind('/');
        // "aligned_depth_to_infra1" is depth, and "rgb_to_depth" colour.
        const std::string_view whole = rest.substr(slash + 1), part = whole.substr(0, whole.find("_to_"));
        rest = rest.substr(0, slash == std::string_view::npos ? 0 : slash);
        if (names_confidence(part)) return StreamContent::Confidence;
        if (has_word(part, {"ir", "infra", "infrared", "amplitude", "intensity", "mono", "fisheye"}))
            return StreamContent::Grey;
        const NameRole role = role_in_name(part);
        if (role == NameRole::Mask) return StreamContent::Other;
        if (role == NameRole::Truth) return StreamContent::Truth;
        if (role == NameRole::Depth) return has_word(part, {"rgb"}) ? StreamContent::Colour : StreamContent::Depth;
        if (names_colour(part)) return StreamContent::Colour;
    }
    return role_in_name(name) == NameRole::Texture && name.find('/') == std::string_view::npos
               ? std::optional(StreamContent::Colour)
               : std::nullopt;
}

const RecordedStream* likeliest_stream(const Recording& recording, StreamContent content,
                                       const RecordedStream* partner) {
    const RecordedStream* best = nullptr;
    for (const RecordedStream& stream : recording.streams) {
        const bool fits =
            stream.content == content || (content == StreamContent::Colour && stream.content == StreamContent::Grey);
        if (fits && (!best || merit_of(stream, partner) > merit_of(*best, partner))) best = &stream;
    }
    return best;
}

const RecordedStream& chosen_stream(const Recording& recording, const Path& path, const std::string& name,
                                    StreamContent content, const RecordedStream* partner) {
    std::vector<std::string> names;
    for (const RecordedStream& stream : recording.streams) {
        if (stream.name == name || stream.name == "/" + name) return stream;
        names.push_back(stream.name);
    }
    const bool wants_picture = content == StreamContent::Colour;
    for (const StreamContent tried : {content, StreamContent::Depth, StreamContent::Truth, StreamContent::Grey}) {
        const RecordedStream* stream = name.empty() && (tried == content || !wants_picture)
                                           ? likeliest_stream(recording, tried, partner)
                                           : nullptr;
        if (stream) return *stream;
    }
    if (name.empty() && names.size() == 1 && recording.streams[0].content != StreamContent::Colour)
        return recording.streams[0];
    throw InputError(
        path, fmt::format("this {} has no {}; it has {:.600}", recording.format,
                          !name.empty() ? fmt::format("stream '{}'", name) : (wants_picture ? "colour" : "depth"),
                          fmt::format("{}", fmt::join(names, ", "))));
}

RasterStreamPtr pictures_of(RecordingPtr recording, const RecordedStream& stream, const Path& path) {
    try {
        return std::make_shared<RecordedPictures>(std::move(recording), stream, path);
    } catch (const FormatError& error) {
        throw InputError(path, error.what());
    }
}

}  // namespace depthlens
