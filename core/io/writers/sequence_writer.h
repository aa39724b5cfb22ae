#pragma once

#include <memory>
#include <set>

#include "core/base/files.h"
#include "core/data/layer.h"
#include "core/data/source.h"
#include "core/io/writers/sequence_description.h"

namespace depthlens {

class VideoWriter;

/// Refuses to write over any of a set of files, under whatever name.
class InputGuard {
public:
    InputGuard() = default;
    explicit InputGuard(const std::vector<Path>& inputs);

    bool protects(const Path& output) const;

    /// Throws InputError.
    void check(const Path& output) const;

private:
    std::set<Path> inputs_;
};

/// Writes one layer of each frame. One frame goes to the file named. A sequence goes to a pattern such as
/// out_%04d.png, to a folder under its inputs' names, or into one .mkv, .mp4 or .yuv file. Throws InputError.
class SequenceWriter {
public:
    /// `suffix` is for files in a folder that are not pictures, such as ".ply".
    SequenceWriter(Path target, const FrameSource& source, InputGuard guard, std::string suffix = {});
    ~SequenceWriter();

    /// The checked name of a frame's own file, with its folder made.
    Path file_for(int index, const std::string& ending = {}) const;

    /// Depth needs the `view` that it belongs to, for its camera, time and pose.
    void write(int index, const LayerContent& content, const View& view = {});

    /// A single file for all frames appears only now. Frames that were not written are blank in it, so that the
    /// others keep their places. Depth gets its description, and, if its frames have times, a TUM list.
    void commit();

private:
    bool is_one_file_for_all() const;

    void append(const cv::Mat& samples);
    void leave_blank_until(int index);
    void describe() const;

    Path target_;
    const FrameSource& source_;
    InputGuard guard_;
    std::string suffix_;
    bool is_folder_;
    std::unique_ptr<VideoWriter> video_;
    std::unique_ptr<AtomicFile> raw_;
    SequenceDescription description_;
    cv::Mat blank_;
    int frames_written_ = 0;
};

}  // namespace depthlens
