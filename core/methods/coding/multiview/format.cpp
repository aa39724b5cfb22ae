#include "core/methods/coding/multiview/format.h"

#include <zlib.h>

#include <bit>
#include <cmath>

#include "core/base/error.h"
#include "core/methods/coding/multiview/side_blocks.h"

// The order of the calls in this file is the format.

namespace depthlens {
namespace {

void require(bool holds, std::string_view what) {
    if (!holds) throw FormatError("its " + std::string(what) + " cannot be right");
}

/// One description of the format serves both directions: each call writes a value, or reads it.
class Archive {
public:
    Archive() = default;
    explicit Archive(Bytes input) : input_(input), reading_(true) {}

    bool reading() const { return reading_; }

    /// Seven bits to a byte, the lowest first; the eighth says that more follow.
    void bits(uint64_t& value) {
        if (!reading_) {
            uint64_t rest = value;
            for (; rest >= 128; rest >>= 7) output_.push_back(static_cast<uchar>(rest | 128));
            output_.push_back(static_cast<uchar>(rest));
            return;
        }
        value = 0;
        for (int shift = 0;; shift += 7) {
            require(shift < 64, "length of a number");
            const uchar byte = take(1)[0];
            value |= uint64_t{byte & 127U} << shift;
            if (byte < 128) return;
        }
    }

    /// An integer, an enum or a bool, as its distance from `low`.
    template <class T>
    void whole(T& value, int64_t low, int64_t high, std::string_view what) {
        auto distance = static_cast<uint64_t>(static_cast<int64_t>(value) - low);
        bits(distance);
        require(distance <= static_cast<uint64_t>(high - low), what);
        value = static_cast<T>(static_cast<int64_t>(distance) + low);
    }

    bool flag(bool value) {
        whole(value, 0, 1, "flag");
        return value;
    }

    /// With its bytes reversed, so that round numbers are short.
    void real(double& value, bool may_be_infinite = false) {
        uint64_t reversed = __builtin_bswap64(std::bit_cast<uint64_t>(value));
        bits(reversed);
        value = std::bit_cast<double>(__builtin_bswap64(reversed));
        require(std::abs(value) < 1e30 || (may_be_infinite && std::isinf(value)), "camera or depth scale");
    }

    template <class T>
    bool optional(std::optional<T>& value) {
        if (flag(value.has_value()) && reading_) value.emplace();
        return value.has_value();
    }

    template <class List>
    void count(List& list, size_t low, size_t high, std::string_view what) {
        size_t size = reading_ ? low : list.size();
        whole(size, static_cast<int64_t>(low), static_cast<int64_t>(high), what);
        list.resize(size);
    }

    void blob(std::vector<uchar>& bytes) {
        uint64_t size = bytes.size();
        bits(size);
        if (reading_) {
            const Bytes taken = take(size);
            bytes.assign(taken.begin(), taken.end());
        } else {
            output_.insert(output_.end(), bytes.begin(), bytes.end());
        }
    }

    /// What was written. In reading, it checks that nothing is left.
    std::vector<uchar> finish() {
        require(input_.empty(), "length of a part");
        return std::move(output_);
    }

private:
    Bytes take(uint64_t count) {
        require(count <= input_.size(), "length of a part");
        const Bytes taken = input_.first(count);
        input_ = input_.subspan(count);
        return taken;
    }

    Bytes input_;
    bool reading_ = false;
    std::vector<uchar> output_;
};

void describe_camera(Archive& a, Camera& camera) {
    for (double* number : {&camera.fx, &camera.fy, &camera.cx, &camera.cy, &camera.skew, &camera.disparity_offset})
        a.real(*number);
    for (double& number : camera.camera_from_world.val) a.real(number);
    if (a.optional(camera.baseline)) a.real(*camera.baseline);
    a.count(camera.distortion, 0, 14, "lens distortion");
    for (double& number : camera.distortion) a.real(number);
    camera.in_metres = a.flag(camera.in_metres);
    camera.assumed = a.flag(camera.assumed);
    a.whole(camera.projection, 0, 1, "projection");
}

void describe_encoding(Archive& a, DepthEncoding& encoding) {
    a.whole(encoding.kind, 0, 3, "kind of depth");
    a.whole(encoding.bits, 0, 32, "depth's number of bits");
    a.real(encoding.scale);
    if (a.optional(encoding.invalid)) a.real(*encoding.invalid);
    if (a.optional(encoding.range)) {
        a.real(encoding.range->z_near);
        a.real(encoding.range->z_far, true);
    }
    require(encoding.scale > 0, "depth scale");
}

void describe_header(Archive& a, MultiviewHeader& header) {
    a.whole(header.size.width, 1, max_side, "width");
    a.whole(header.size.height, 1, max_side, "height");
    checked_size(header.size.width, header.size.height);
    a.whole(header.frames, 1, 100'000'000, "number of frames");
    a.whole(header.period, 1, 64, "length of a group");
    a.whole(header.block, 8, 64, "block size");
    a.real(header.frames_per_second);
    require(header.frames_per_second >= 0.01 && header.frames_per_second <= 1000, "frame rate");
    header.sharpens_depth = a.flag(header.sharpens_depth);
    a.real(header.rig.focal_baseline);
    a.count(header.rig.views, 2, header.rig.focal_baseline > 0 ? 2 : 3, "number of views");
    for (CodedCamera& view : header.rig.views) {
        for (double* number : {&view.position, &view.gain, &view.offset}) a.real(*number);
        require(view.gain > 0, "depth scale");
        describe_encoding(a, view.encoding);
        describe_camera(a, view.camera);
        view.camera.size = header.size;
    }
}

/// A byte for each block, row by row, through zlib.
std::vector<uchar> packed_blocks(const cv::Mat1b& uses) {
    uLongf size = compressBound(uses.total());
    std::vector<uchar> packed(size);
    if (compress2(packed.data(), &size, uses.data, uses.total(), Z_BEST_COMPRESSION) != Z_OK) throw std::bad_alloc();
    packed.resize(size);
    return packed;
}

cv::Mat1b unpacked_blocks(Bytes packed, cv::Size blocks) {
    cv::Mat1b uses(blocks);
    uLongf size = uses.total();
    const bool unpacks = uncompress(uses.data, &size, packed.data(), packed.size()) == Z_OK && size == uses.total();
    require(unpacks && cv::norm(uses, cv::NORM_INF) <= +block_whole, "map of sent blocks");
    return uses;
}

void describe_video(Archive& a, CodedVideo& video, int frames) {
    video.resize(frames);
    for (std::vector<uchar>& unit : video) {
        a.blob(unit);
        require(!unit.empty(), "length of a picture");
    }
}

void describe_view(Archive& a, CodedView& view, bool is_base, const MultiviewHeader& header, int frames) {
    if (!is_base && a.flag(!view.uses.empty())) {
        std::vector<uchar> packed = a.reading() ? std::vector<uchar>() : packed_blocks(view.uses);
        a.blob(packed);
        view.uses = unpacked_blocks(packed, blocks_in(header.size, header.block));
        if (a.flag(!view.shade.empty())) describe_video(a, view.shade, 1);
        if (cv::countNonZero(view.uses) == 0) return;
    }
    a.real(view.scale.origin);
    a.real(view.scale.gain);
    require(view.scale.gain > 0, "depth scale");
    a.count(view.deviations, 0, most_deviations, "number of deviations");
    for (int& deviation : view.deviations) a.whole(deviation, -64, 191, "deviation");
    try {
        decode_table(view.deviations);
    } catch (const InputError&) {
        require(false, "non-linear curve");
    }
    describe_video(a, view.texture, frames);
    describe_video(a, view.depth, frames);
}

void describe_group(Archive& a, CodedGroup& group, const MultiviewHeader& header, int index) {
    const int frames = header.frames_in(index);
    group.views.resize(header.rig.views.size());
    for (CodedView& view : group.views) describe_view(a, view, &view == group.views.data(), header, frames);
    if (!a.flag(!group.noise_energy.empty())) return;
    describe_video(a, group.noise_energy, frames);
    group.envelopes.resize(frames);
    for (NoiseEnvelope& envelope : group.envelopes) {
        std::vector<uchar> bytes(envelope.begin(), envelope.end());
        a.blob(bytes);
        require(bytes.size() == envelope.size(), "noise envelope");
        std::copy(bytes.begin(), bytes.end(), envelope.begin());
    }
}

}  // namespace

std::vector<uchar> header_bytes(const MultiviewHeader& header) {
    Archive archive;
    MultiviewHeader copy = header;
    describe_header(archive, copy);
    return archive.finish();
}

MultiviewHeader parse_header(Bytes bytes) {
    Archive archive(bytes);
    MultiviewHeader header;
    describe_header(archive, header);
    archive.finish();
    return header;
}

std::vector<uchar> group_bytes(const CodedGroup& group, const MultiviewHeader& header, int index) {
    Archive archive;
    CodedGroup copy = group;
    describe_group(archive, copy, header, index);
    return archive.finish();
}

CodedGroup parse_group(Bytes bytes, const MultiviewHeader& header, int index) {
    Archive archive(bytes);
    CodedGroup group;
    describe_group(archive, group, header, index);
    archive.finish();
    return group;
}

size_t block_map_size(const CodedView& view) {
    return view.uses.empty() ? 0 : packed_blocks(view.uses).size() + bytes_of(view.shade);
}

}  // namespace depthlens
