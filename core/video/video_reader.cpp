#include "core/video/video_reader.h"

#include <algorithm>
#include <mutex>

#include "core/video/hidden_frames.h"
#include "core/video/video_decoder.h"

namespace depthlens {
namespace {

struct KeyFrame {
    int64_t shown_at;
    int64_t decoded_at;
};

class IndexedVideo : public VideoReader {
public:
    explicit IndexedVideo(const Path& path) : path_(path) {
        VideoDecoder scan(path);
        frames_per_second = scan.frames_per_second();
        orientation_ = scan.orientation();
        time_base_ = scan.stream().time_base;
        const AVCodecID codec = scan.stream().codecpar->codec_id;
        while (const AVPacket* packet = scan.next_packet()) {
            is_truncated = packet->flags & AV_PKT_FLAG_CORRUPT;
            if (packet->flags & AV_PKT_FLAG_KEY)
                keys_.push_back({packet->pts, packet->dts == AV_NOPTS_VALUE ? packet->pts : packet->dts});
            const Bytes data(packet->data, packet->size);
            if (!(packet->flags & AV_PKT_FLAG_DISCARD) && !is_never_shown(codec, data)) times_.push_back(packet->pts);
            if (times_.size() > max_frames) break;
        }
        std::ranges::sort(times_);
        std::ranges::sort(keys_, {}, &KeyFrame::shown_at);
        has_times =
            !times_.empty() && times_[0] != AV_NOPTS_VALUE && std::ranges::adjacent_find(times_) == times_.end();
        if (has_times && !keys_.empty() && times_[0] < keys_[0].shown_at) drop_frames_cut_off();
        frame_count = times_.size();
    }

    std::optional<double> seconds_of(int index) const override {
        if (!has_times || time_base_.num <= 0 || time_base_.den <= 0) return std::nullopt;
        return static_cast<double>(times_.at(index)) * time_base_.num / time_base_.den;
    }

    Raster read(int index, Purpose purpose) override {
        const std::scoped_lock lock(mutex_);
        const AVFrame* frame = has_times ? find_by_time(index) : find_by_counting(index);
        if (!frame) decoder_.reset();
        if (!frame || frame->decode_error_flags != 0 || (frame->flags & AV_FRAME_FLAG_CORRUPT))
            throw FormatError("the video is damaged or truncated here; copy or export it again");
        Raster raster = to_raster(*frame, purpose);
        raster.orientation = orientation_;
        return raster;
    }

private:
    /// Of the frames before the first key frame, only the decoder can tell which it will give.
    void drop_frames_cut_off() {
        VideoDecoder decoder(path_);
        const AVFrame* first = decoder.next_frame();
        if (!first) return;
        const auto kept = std::ranges::lower_bound(times_, std::min(first->pts, keys_[0].shown_at));
        frames_cut_off = kept - times_.begin();
        times_.erase(times_.begin(), kept);
    }

    void restart() {
        decoder_.reset();
        decoder_.emplace(path_);
        next_ = 0;
    }

    const AVFrame* find_by_counting(int index) {
        if (!decoder_ || index < next_) restart();
        const AVFrame* frame = nullptr;
        while (next_ <= index && (frame = decoder_->next_frame())) ++next_;
        return frame;
    }

    const AVFrame* decode_until(int index) {
        next_ = index + 1;
        const AVFrame* frame = decoder_->next_frame();
        while (frame && frame->pts < times_[index]) frame = decoder_->next_frame();
        return frame && frame->pts == times_[index] ? frame : nullptr;
    }

    const AVFrame* find_by_time(int index) {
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

    Path path_;
    int orientation_ = 1;
    AVRational time_base_{};
    std::vector<int64_t> times_;  ///< of each frame's display
    std::vector<KeyFrame> keys_;
    std::mutex mutex_;
    std::optional<VideoDecoder> decoder_;
    int next_ = 0;  ///< the frame that the decoder gives next
};

}  // namespace

std::unique_ptr<VideoReader> VideoReader::open(const Path& path) {
    return std::make_unique<IndexedVideo>(path);
}

}  // namespace depthlens
