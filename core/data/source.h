#pragma once

#include <filesystem>
#include <string>

#include "core/base/context.h"
#include "core/base/error.h"
#include "core/data/frame.h"

namespace depthlens {

/// What is known of a frame without reading it.
struct FrameInfo {
    int64_t number = 0;                        ///< the one in its file's name, else its place in the whole sequence
    std::string name;                          ///< its file's, without the ending; empty for a frame inside a file
    std::vector<std::filesystem::path> files;  ///< those that it is read from
    std::string gap;                           ///< names the frames that are absent just before this one
    std::optional<double> seconds;
    std::vector<std::filesystem::path> sidecars;  ///< cameras, poses and the like, which were read on opening
};

/// The error for a frame whose depth is missing or damaged, with the colour that is there.
class FrameWithoutDepth : public InputError {
public:
    FrameWithoutDepth(const InputError& cause, FramePtr rest) : InputError(cause), frame(std::move(rest)) {}

    FramePtr frame;
};

class FrameSource;

/// A frame's place in the recording from which it was picked.
struct PlaceInWhole {
    std::shared_ptr<const FrameSource> source;
    int index = 0;
};

/// Something that has been opened: files on disk, or a generated scene. Safe to use from several threads.
class FrameSource {
public:
    virtual ~FrameSource() = default;

    /// What to call it in a title bar.
    virtual std::string name() const = 0;
    virtual int frame_count() const = 0;
    virtual double frames_per_second() const { return 30; }

    /// Whether no frame's depth reaches notably nearer or farther than another's.
    virtual bool has_steady_range() const { return false; }

    virtual FrameInfo info(int index) const { return {index}; }

    /// Nothing unless this source holds only some frames of another.
    virtual std::optional<PlaceInWhole> place_in_whole(int /*index*/) const { return std::nullopt; }

    /// Reads or renders a frame. Throws InputError if it is missing or damaged.
    virtual FramePtr frame(int index, const Context& context) const = 0;
};

using FrameSourcePtr = std::shared_ptr<const FrameSource>;

/// The first frame that can be read; its index goes to `index`. Throws the first frame's error if there is none nearby.
FramePtr first_readable_frame(const FrameSource& source, const Context& context = {}, int* index = nullptr);

/// Every file that the source reads.
std::vector<std::filesystem::path> files_of(const FrameSource& source);

/// Some depth values from the start, the middle and the end, so that one colour range can serve a whole sequence.
DepthPtr sample_depths(const FrameSource& source, const Frame& first, const Context& context = {});

}  // namespace depthlens
