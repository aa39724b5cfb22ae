#include "core/video/hidden_frames.h"

namespace depthlens {
namespace {

/// The header begins with a marker, the profile, show_existing_frame, frame_type and show_frame, highest bit first.
bool is_hidden_vp9_frame(uchar first) {
    const bool has_reserved_bit = (first & 0x30) == 0x30;  // profile 3
    const int flags = has_reserved_bit ? first : first >> 1;
    return first >> 6 == 2 && (flags & 0b101) == 0;
}

/// A superframe is several frames, and then their lengths between two equal marker bytes.
bool is_hidden_vp9_packet(Bytes packet) {
    const uchar marker = packet.back();
    const size_t frames = (marker & 7) + 1, width = (marker >> 3 & 3) + 1, index_bytes = 2 + frames * width;
    if (marker >> 5 != 6 || packet.size() <= index_bytes || packet[packet.size() - index_bytes] != marker)
        return is_hidden_vp9_frame(packet[0]);
    const Bytes lengths = packet.last(index_bytes - 1);
    for (size_t frame = 0, start = 0; frame < frames; ++frame) {
        if (start >= packet.size() || !is_hidden_vp9_frame(packet[start])) return false;
        for (size_t i = 0; i < width; ++i) start += size_t{lengths[frame * width + i]} << (8 * i);
    }
    return true;
}

}  // namespace

bool is_never_shown(AVCodecID codec, Bytes packet) {
    constexpr uchar vp8_show_frame = 0x10;
    if (packet.empty()) return true;
    if (codec == AV_CODEC_ID_VP8) return (packet[0] & vp8_show_frame) == 0;
    return codec == AV_CODEC_ID_VP9 && is_hidden_vp9_packet(packet);
}

}  // namespace depthlens
