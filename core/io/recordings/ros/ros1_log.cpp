#include "core/io/formats/byte_reader.h"
#include "core/io/formats/file_stream.h"
#include "core/io/recordings/ros/chunked_log.h"

namespace depthlens {
namespace {

/// A record's header, or a connection's: fields of the form name=value, each after its length.
class HeaderFields {
public:
    explicit HeaderFields(std::vector<uchar> bytes) : bytes_(std::move(bytes)) {}

    std::optional<Bytes> find(const std::string& name) const {
        for (ByteReader reader(bytes_); reader.left() > 0;) {
            if (const Bytes field = reader.counted_bytes(); as_text(field).starts_with(name + '='))
                return field.subspan(name.size() + 1);
        }
        return std::nullopt;
    }

    Bytes operator[](const std::string& name) const {
        if (const std::optional<Bytes> value = find(name)) return *value;
        throw FormatError("a record lacks its field '" + name + "'; copy the bag again");
    }

    template <class Number>
    Number number(const std::string& name) const {
        return ByteReader((*this)[name]).number<Number>();
    }

    size_t size() const { return bytes_.size(); }

private:
    std::vector<uchar> bytes_;
};

int64_t take_time(ByteReader& reader) {
    const int64_t seconds = reader.number<uint32_t>();
    return seconds * 1'000'000'000 + reader.number<uint32_t>();
}

/// The bag format 2.0, as wiki.ros.org/Bags/Format/2.0 describes it.
class Ros1Log : public ChunkedLog {
public:
    explicit Ros1Log(const Path& path) : ChunkedLog(path) {
        constexpr std::string_view magic = "#ROSBAG V2.0\n";
        if (as_text(whole_file().bytes(0, magic.size())) != magic)
            throw FormatError("only version 2.0 of ROS bags is read; convert it with rosbag fix");
        const HeaderFields header = header_at(whole_file(), magic.size());
        if (header.find("encryptor")) throw FormatError("the bag is encrypted; decrypt it with rosbag decrypt");
        build_index(magic.size(), header.number<uint64_t>("index_pos"));
    }

private:
    enum Operation : uchar { MessageData = 2, IndexData = 4, ChunkData = 5, Connection = 7 };

    static HeaderFields header_at(const Region& region, uint64_t offset) {
        const auto length = ByteReader(region.bytes(offset, 4)).number<uint32_t>();
        if (length > 1 << 16) throw FormatError("a record's header is damaged; copy the bag again");
        return HeaderFields(region.bytes(offset + 4, length));
    }

    Record record_at(const Region& region, uint64_t offset) const override {
        const HeaderFields header = header_at(region, offset);
        Record record{.start = offset + 8 + header.size()};
        record.size = ByteReader(region.bytes(record.start - 4, 4)).number<uint32_t>();
        const auto operation = header.number<uchar>("op");
        if (operation == MessageData || operation == IndexData || operation == Connection) {
            record.kind = operation == MessageData
                              ? Record::Kind::Message
                              : (operation == IndexData ? Record::Kind::Index : Record::Kind::Definition);
            record.channel = header.number<uint32_t>("conn");
        }
        if (operation == MessageData) {
            ByteReader time(header["time"]);
            record.nanoseconds = take_time(time);
        }
        if (operation != ChunkData) return record;
        const std::string_view compression = as_text(header["compression"]);
        record.kind = Record::Kind::Chunk;
        record.compression =
            compression == "bz2" ? Compression::Bzip2 : (compression == "lz4" ? Compression::Lz4 : Compression::None);
        record.inflated_size = header.number<uint32_t>("size");
        // The recorder fills in the sizes when it closes a chunk, so one that was cut off runs to the end of the file.
        if (record.size == 0) record = {record.kind, record.start, UINT32_MAX, 0, 0, record.compression, largest_chunk};
        return record;
    }

    void take_definition(const Region& region, uint64_t offset) override {
        const Record record = record_at(region, offset);
        const HeaderFields connection(region.bytes(record.start, record.size));
        define(record.channel, std::string(as_text(header_at(region, offset)["topic"])),
               message_type_named(std::string(as_text(connection["type"]))), Serialisation::Ros1);
    }

    std::vector<std::pair<int64_t, uint64_t>> index_entries(Bytes content) const override {
        std::vector<std::pair<int64_t, uint64_t>> entries;
        for (ByteReader reader(content); reader.left() >= 12;) {
            const int64_t time = take_time(reader);
            entries.emplace_back(time, reader.number<uint32_t>());
        }
        return entries;
    }
};

}  // namespace

MessageLogPtr open_ros1_log(const Path& path) {
    return std::make_unique<Ros1Log>(path);
}

}  // namespace depthlens
