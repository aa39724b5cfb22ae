#include "core/io/formats/video.h"

#include <fmt/format.h>

#include "core/io/formats/file_stream.h"
#include "core/video/video_reader.h"

namespace depthlens {
namespace {

class VideoStream : public FileStream {
public:
    VideoStream(const Path& path, Purpose purpose)
        : FileStream(path), purpose_(purpose), reader_(VideoReader::open(path)) {
        set_frame_count(reader_->frame_count);
        if (reader_->is_truncated)
            add_note(fmt::format("The file is truncated within the last of its {} frames.", frame_count()));
        if (reader_->frames_cut_off > 0)
            add_note(fmt::format("The video was cut between key frames; {} of its first frames cannot be shown.",
                                 reader_->frames_cut_off));
        if (!reader_->has_times)
            add_note(
                fmt::format("Its {} frames carry no times, so going back decodes it from its start.", frame_count()));
    }

    std::optional<double> frames_per_second() const override { return reader_->frames_per_second; }
    std::optional<double> seconds_of(int index) const override { return reader_->seconds_of(index); }

private:
    Raster decode(int index) const override { return reader_->read(index, purpose_); }

    Purpose purpose_;
    std::unique_ptr<VideoReader> reader_;
};

}  // namespace

bool is_video_container(Bytes start) {
    const std::string_view text = as_text(start);
    return text.size() >= 12 && (text.substr(4, 4) == "ftyp" || text.starts_with("\x1A\x45\xDF\xA3") ||
                                 (text.starts_with("RIFF") && text.substr(8, 4) == "AVI "));
}

RasterStreamPtr open_video(const Path& path, Purpose purpose) {
    return std::make_shared<VideoStream>(path, purpose);
}

}  // namespace depthlens
