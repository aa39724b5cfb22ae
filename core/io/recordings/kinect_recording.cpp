#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/cameras/azure_kinect.h"
#include "core/io/formats/file_stream.h"
#include "core/io/formats/jpeg.h"
#include "core/io/formats/pixel_format.h"
#include "core/io/recordings/inflation.h"
#include "core/io/recordings/matroska.h"
#include "core/io/recordings/recording.h"

namespace depthlens {
namespace {

bool is_kinect_depth(const MatroskaIndex::Track& track) {
    return track.name == "DEPTH" && track.codec == "b16g";
}

/// Nothing for JPEG.
std::optional<PixelFormat> pixel_format_of(const MatroskaIndex::Track& track) {
    if (track.codec == "MJPG" || track.codec == "V_MJPEG") return std::nullopt;
    if (track.codec == "b16g") return PixelFormat{Sampling::Grey, 16, true};
    if (track.codec == "NV12") return PixelFormat{Sampling::Nv12};
    if (track.codec == "YUY2") return PixelFormat{Sampling::Yuyv};
    if (track.codec == "BGRA" || track.codec == std::string(4, '\0')) return PixelFormat{Sampling::Bgra};
    throw FormatError("its codec is none that an Azure Kinect writes");
}

class KinectRecording : public Recording {
public:
    KinectRecording(const Path& path, MatroskaIndex index) : file_(path) {
        format = "Azure Kinect recording";
        if (index.is_cut_off) notes.emplace_back("The recording was cut off, and is read up to its last whole frame.");
        const double start = parse_number(index.tags["K4A_START_OFFSET_NS"]).value_or(0) / 1e9;
        for (MatroskaIndex::Track& track : index.tracks) {
            try {
                if (!track.blocks.empty()) add_stream(std::move(track), std::abs(start) < 1e10 ? start : 0);
            } catch (const FormatError& error) {
                notes.push_back(fmt::format("Not used: a track: {}.", error.what()));
            }
        }
        if (streams.empty()) throw FormatError("it is damaged, or was cut off before its first whole picture");
        const auto calibration = index.attachments.find("calibration.json");
        if (calibration == index.attachments.end()) {
            notes.emplace_back("It has no calibration.json, so its two cameras are not known.");
            return;
        }
        try {
            take_cameras(path, read_file(path, calibration->second.offset,
                                         std::min<uint64_t>(calibration->second.size, 1 << 20)));
        } catch (const InputError& error) {
            notes.push_back(fmt::format("Not used: {}.", error.what()));
        }
    }

    Raster read(size_t stream, int index) const override {
        const MatroskaIndex::Block& block = tracks_[stream].blocks[index];
        const cv::Size size = streams[stream].size;
        if (const std::optional<PixelFormat> pixels = pixel_format_of(tracks_[stream])) {
            require_bytes(pixels->frame_bytes(size), block.size);
            return read_raw_frame(file_, block.offset, size, *pixels,
                                  pixels->bits == 16 ? Purpose::Depth : Purpose::Texture);
        }
        check_chunk_size(block.size);
        std::vector<uchar> bytes(block.size);
        file_.read(block.offset, bytes);
        return decode_jpeg(bytes);
    }

private:
    void add_stream(MatroskaIndex::Track track, double start) {
        const std::optional<PixelFormat> pixels = pixel_format_of(track);
        std::ranges::stable_sort(track.blocks, {}, &MatroskaIndex::Block::seconds);
        RecordedStream stream{track.name, pixels && pixels->bits == 16 ? StreamContent::Grey : StreamContent::Colour,
                              checked_size(track.width, track.height), track.blocks.size()};
        for (const MatroskaIndex::Block& block : track.blocks) stream.seconds.push_back(start + block.seconds);
        if (is_kinect_depth(track)) {
            stream.content = StreamContent::Depth;
            stream.known = {.kind = DepthKind::Depth, .scale = 1000, .reason = "the Azure Kinect's unit"};
        }
        streams.push_back(stream);
        tracks_.push_back(std::move(track));
    }

    void take_cameras(const Path& path, Bytes calibration) {
        for (RecordedStream& stream : streams) {
            stream.camera = kinect_camera(
                path, as_text(calibration),
                stream.content == StreamContent::Colour ? KinectCamera::Colour : KinectCamera::Depth, stream.size);
        }
    }

    InputFile file_;
    std::vector<MatroskaIndex::Track> tracks_;  ///< of each stream
};

}  // namespace

RecordingPtr open_kinect_recording(const Path& path, Bytes start) {
    if (!as_text(start).starts_with("\x1A\x45\xDF\xA3")) return nullptr;
    std::optional<MatroskaIndex> index = index_matroska(
        InputFile(path), [](const MatroskaIndex& found) { return std::ranges::any_of(found.tracks, is_kinect_depth); });
    return index ? std::make_shared<KinectRecording>(path, std::move(*index)) : nullptr;
}

}  // namespace depthlens
