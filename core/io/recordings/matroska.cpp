#include "core/io/recordings/matroska.h"

#include <algorithm>
#include <bit>

#include "core/io/formats/byte_reader.h"

namespace depthlens {
namespace {

enum ElementId : uint32_t {
    Segment = 0x18538067,
    Info = 0x1549A966,
    TimestampScale = 0x2AD7B1,
    Tracks = 0x1654AE6B,
    TrackEntry = 0xAE,
    TrackNumber = 0xD7,
    TrackName = 0x536E,
    CodecId = 0x86,
    CodecPrivate = 0x63A2,
    Video = 0xE0,
    PixelWidth = 0xB0,
    PixelHeight = 0xBA,
    ColourSpace = 0x2EB524,
    Attachments = 0x1941A469,
    AttachedFile = 0x61A7,
    FileName = 0x466E,
    FileData = 0x465C,
    Tags = 0x1254C367,
    Tag = 0x7373,
    SimpleTag = 0x67C8,
    TagName = 0x45A3,
    TagString = 0x4487,
    Cluster = 0x1F43B675,
    Timestamp = 0xE7,
    BlockGroup = 0xA0,
    GroupedBlock = 0xA1,
    SimpleBlock = 0xA3,
};

/// A number whose first byte's leading zeros give its length. An id keeps the 1 that ends them.
uint64_t variable_number(ByteReader& reader, bool is_id = false) {
    const auto first = reader.number<uchar>();
    if (first == 0) throw FormatError("the Matroska data are damaged; copy the file again");
    const int following = std::countl_zero(first);
    uint64_t value = is_id ? first : first & (0x7F >> following);
    for (const uchar byte : reader.take(following)) value = value << 8 | byte;
    return value;
}

/// Steps into the elements that hold others, so it needs no sizes of theirs, which a cut-off file lacks.
class MatroskaWalk {
public:
    explicit MatroskaWalk(const InputFile& file) : file_(file) {}

    /// The element's id, or 0 at the end.
    uint64_t step() {
        if (offset_ >= file_.size()) return 0;
        std::array<uchar, 32> head{};
        ByteReader reader(Bytes(head).first(file_.read(offset_, head)));
        const uint64_t id = variable_number(reader, true), size = variable_number(reader);
        offset_ += reader.position();
        constexpr std::array holders{Segment,      Info, Tracks, TrackEntry, Video,   Attachments,
                                     AttachedFile, Tags, Tag,    SimpleTag,  Cluster, BlockGroup};
        if (id == TrackEntry) index.tracks.emplace_back();
        if (id == Segment) stated_end_ = size >> 48 == 0 ? offset_ + size : 0;
        if (std::ranges::count(holders, id) > 0) return id;
        require_bytes(size, file_.size() - offset_);
        if (id == SimpleBlock || id == GroupedBlock)
            take_block(reader, size);
        else
            take_value(id, size);
        offset_ += size;
        return id;
    }

    bool is_shorter_than_stated() const { return stated_end_ > file_.size(); }

    MatroskaIndex index;

private:
    std::string text(uint64_t size) const {
        std::vector<uchar> bytes(std::min<uint64_t>(size, 256));
        file_.read(offset_, bytes);
        return {bytes.begin(), bytes.end()};
    }

    std::string name(uint64_t size) const {
        return text(size).c_str();
    }  // NOLINT(readability-redundant-string-cstr): drops the padding

    int64_t whole_number(uint64_t size) const {
        uint64_t value = 0;
        for (const char byte : text(size)) value = value << 8 | static_cast<uchar>(byte);
        return static_cast<int64_t>(value & (UINT64_MAX >> 2));
    }

    void take_value(uint64_t id, uint64_t size) {
        if (id == TimestampScale) tick_ = static_cast<double>(whole_number(size)) / 1e9;
        if (id == Timestamp) cluster_ticks_ = whole_number(size);
        if (id == FileName || id == TagName) last_name_ = name(size);
        if (id == FileData) index.attachments[last_name_] = {0, offset_, size};
        if (id == TagString) index.tags[last_name_] = name(size);
        if (index.tracks.empty()) return;
        if (index.tracks.size() > 256) throw FormatError("it has more than the limit of 256 tracks");
        MatroskaIndex::Track& track = index.tracks.back();
        if (id == TrackNumber) track.number = whole_number(size);
        if (id == TrackName) track.name = name(size);
        if (id == PixelWidth) track.width = whole_number(size);
        if (id == PixelHeight) track.height = whole_number(size);
        if (id == CodecId && track.codec.empty()) track.codec = name(size);
        if (id == ColourSpace) track.codec = name(size);
        if (id == CodecPrivate && size >= 40 && text(size).starts_with(std::string_view("(\0\0\0", 4)))
            track.codec = text(size).substr(16, 4);
    }

    void take_block(ByteReader& reader, uint64_t size) {
        const size_t start = reader.position();
        const auto track = std::ranges::find(index.tracks, variable_number(reader), &MatroskaIndex::Track::number);
        const auto ticks = ByteReader(reader.take(3), std::endian::big).number<int16_t>();
        const uint64_t head = reader.position() - start;
        if (track == index.tracks.end() || track->width == 0 || size <= head || track->blocks.size() > max_frames)
            return;
        track->blocks.push_back({static_cast<double>(cluster_ticks_ + ticks) * tick_, offset_ + head, size - head});
    }

    const InputFile& file_;
    uint64_t offset_ = 0, stated_end_ = 0;
    double tick_ = 1e-3;  ///< seconds
    int64_t cluster_ticks_ = 0;
    std::string last_name_;
};

}  // namespace

std::optional<MatroskaIndex> index_matroska(const InputFile& file, bool (*is_wanted)(const MatroskaIndex&)) {
    MatroskaWalk walk(file);
    bool is_settled = false;
    try {
        while (const uint64_t id = walk.step()) {
            if (id != Cluster || is_settled) continue;
            if (!is_wanted(walk.index)) return std::nullopt;
            is_settled = true;
        }
        walk.index.is_cut_off = walk.is_shorter_than_stated();
    } catch (const FormatError&) {
        walk.index.is_cut_off = true;
    }
    return is_wanted(walk.index) ? std::optional(std::move(walk.index)) : std::nullopt;
}

}  // namespace depthlens
