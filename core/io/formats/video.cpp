#include "core/io/formats/video.h"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

#include "core/io/formats/file_stream.h"
#include "core/io/formats/video_decoder.h"

namespace depthlens {
namespace {

struct KeyFrame {
    int64_t shown_at;
    int64_t decoded_at;
};

class VideoStream : public FileStream {
public:
    VideoStream(const Path& path, Purpose purpose) : FileStream(path), purpose_(purpose) {
        VideoDecoder scan(path);
        rate_ = scan.frames_per_second();
        bool cut = false;
        while (const AVPacket* packet = scan.next_packet()) {
            cut = packet->flags & AV_PKT_FLAG_CORRUPT;
            if (packet->flags & AV_PKT_FLAG_KEY)
                keys_.push_back({packet->pts, packet->dts == AV_NOPTS_VALUE ? packet->pts : packet->dts});
            if (!(packet->flags & AV_PKT_FLAG_DISCARD)) times_.push_back(packet->pts);
            if (times_.size() > max_frames) break;
        }
        set_frame_count(times_.size());
        if (cut) add_note(fmt::format("The file is truncated within the last of its {} frames.", frame_count()));
        std::ranges::sort(times_);
        std::ranges::sort(keys_, {}, &KeyFrame::shown_at);
        if (times_[0] == AV_NOPTS_VALUE || std::ranges::adjacent_find(times_) != times_.end()) {
            times_.clear();
            add_note(
                fmt::format("Its {} frames carry no times, so going back decodes it from its start.", frame_count()));
        }
    }

    std::optional<double> frames_per_second() const override { return rate_; }

private:
    Raster decode(int index) const override {
        const std::scoped_lock lock(mutex_);
        const AVFrame* frame = times_.empty() ? find_by_counting(index) : find_by_time(index);
        if (!frame) decoder_.reset();
        if (!frame || frame->decode_error_flags != 0 || (frame->flags & AV_FRAME_FLAG_CORRUPT))
            throw FormatError("the video is damaged or truncated here; copy or export it again");
        return to_raster(*frame, purpose_);
    }

    void restart() const {
        decoder_.reset();
        decoder_.emplace(path());
        next_ = 0;
    }

    const AVFrame* find_by_counting(int index) const {
        if (!decoder_ || index < next_) restart();
        const AVFrame* frame = nullptr;
        while (next_ <= index && (frame = decoder_->next_frame())) ++next_;
        return frame;
    }

    const AVFrame* decode_until(int index) const {
        next_ = index + 1;
        const AVFrame* frame = decoder_->next_frame();
        while (frame && frame->pts < times_[index]) frame = decoder_->next_frame();
        return frame && frame->pts == times_[index] ? frame : nullptr;
    }

    const AVFrame* find_by_time(int index) const {
        if (!decoder_) restart();
        auto key = std::ranges::upper_bound(keys_, times_[index], {}, &KeyFrame::shown_at);
        if (index >= next_ && (key == keys_.begin() || key[-1].shown_at <= times_[next_])) return decode_until(index);

        // Containers seek by the time of display or of decoding, and some land late; then the key frame before serves.
        for (int attempt = 0; attempt < 3 && key != keys_.begin(); ++attempt) {
            --key;
            for (const int64_t time : {key->shown_at, key->decoded_at}) {
                if (const AVFrame* frame = decoder_->seek(time) ? decode_until(index) : nullptr) return frame;
            }
        }
        restart();
        return decode_until(index);
    }

    Purpose purpose_;
    std::optional<double> rate_;
    std::vector<int64_t> times_;  ///< of each frame's display; empty if the file gives none
    std::vector<KeyFrame> keys_;
    mutable std::mutex mutex_;
    mutable std::optional<VideoDecoder> decoder_;
    mutable int next_ = 0;  ///< the frame that the decoder gives next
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
