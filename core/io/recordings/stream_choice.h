#pragma once

#include "core/io/recordings/recording.h"

namespace depthlens {

/// The likeliest stream with this content, or null. `partner` is the depth that it is to go with.
const RecordedStream* likeliest_stream(const Recording& recording, StreamContent content,
                                       const RecordedStream* partner = nullptr);

/// The stream of this name, or without one, the likeliest for the content, or else the nearest thing to it.
/// Throws InputError, which lists the streams.
const RecordedStream& chosen_stream(const Recording& recording, const Path& path, const std::string& name,
                                    StreamContent content, const RecordedStream* partner = nullptr);

/// Whether a depth can be laid on a picture: by their cameras, or because they have one shape.
bool can_be_laid_on(const RecordedStream& depth, const RecordedStream& picture);

/// What a stream's name says that it holds; nothing if it does not say.
std::optional<StreamContent> content_in_name(std::string_view name);

/// One stream as the pictures of a file.
RasterStreamPtr pictures_of(RecordingPtr recording, const RecordedStream& stream, const Path& path);

}  // namespace depthlens
