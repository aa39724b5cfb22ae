#pragma once

#include "core/io/sources/input.h"
#include "core/io/sources/pairing.h"
#include "core/io/sources/track.h"

namespace depthlens {

/// One frame of a paired sequence: its entry in each track, or `unpaired`.
struct ListedFrame {
    NumberedFile key;
    int depth = unpaired;
    int texture = unpaired;
    int place = 0;    ///< in the whole sequence
    std::string gap;  ///< names the frames that are absent just before this one
};

/// The frames that a texture and a depth make together, either of which may be null. A numbered file without its
/// partner is a frame that will report what it lacks. What is left out goes to `notes`. Throws InputError.
std::vector<ListedFrame> list_frames(const Track* texture, const Track* depth, std::vector<std::string>& notes);

/// The indices that a range selects from `count` frames. Throws InputError if it reaches past them.
std::vector<int> indices_in(const FrameRange& range, int count);

/// Throws InputError if the range lies outside the source.
FrameSourcePtr some_frames(FrameSourcePtr source, const FrameRange& range);

}  // namespace depthlens
