#include "core/io/formats/byte_reader.h"
#include "core/io/recordings/ros/chunked_log.h"

namespace depthlens {
namespace {

/// MCAP, as mcap.dev/spec describes it.
class McapLog : public ChunkedLog {
public:
    explicit McapLog(const Path& path) : ChunkedLog(path) {
        constexpr uint64_t magic = 8, footer = record_head + 20;
        const Region file = whole_file();
        const std::vector<uchar> end = file.bytes(file.size - std::min(file.size, footer + magic), footer + magic);
        const bool is_closed =
            end.size() == footer + magic && std::ranges::equal(Bytes(end).last(magic), file.bytes(0, magic));
        build_index(magic, is_closed ? ByteReader(Bytes(end).subspan(record_head)).number<uint64_t>() : 0);
    }

private:
    enum Operation : uchar {
        Footer = 2,
        Schema = 3,
        Channel = 4,
        Message = 5,
        Chunk = 6,
        MessageIndex = 7,
        DataEnd = 15
    };
    static constexpr uint64_t record_head = 9;

    Record record_at(const Region& region, uint64_t offset) const override {
        const std::vector<uchar> head = region.bytes(offset, 96);
        ByteReader reader(head);
        const auto operation = reader.number<uchar>();
        Record record{.size = reader.number<uint64_t>()};
        if (operation == 0) throw FormatError("the recording is damaged here; copy it again");
        if (operation == Schema || operation == Channel) record.kind = Record::Kind::Definition;
        if (operation == DataEnd || operation == Footer) record.kind = Record::Kind::End;
        if (operation == Message) {
            record.kind = Record::Kind::Message;
            record.channel = reader.number<uint16_t>();
            reader.take(4);  // the sequence number
            record.nanoseconds = reader.number<int64_t>();
            reader.take(8);  // the time of publishing
        } else if (operation == MessageIndex) {
            record.kind = Record::Kind::Index;
            record.channel = reader.number<uint16_t>();
            reader.take(4);  // the entries' length
        } else if (operation == Chunk) {
            record.kind = Record::Kind::Chunk;
            reader.take(16);  // its first and last times
            record.inflated_size = reader.number<uint64_t>();
            reader.take(4);  // the checksum
            const std::string compression = reader.counted_text();
            record.compression = compression == "zstd" ? Compression::Zstd
                                                       : (compression == "lz4" ? Compression::Lz4 : Compression::None);
            reader.take(8);  // the records' length
        }
        record.start = offset + reader.position();
        if (record.size < reader.position() - record_head)
            throw FormatError("a record is too short; copy the file again");
        record.size -= reader.position() - record_head;
        return record;
    }

    void take_definition(const Region& region, uint64_t offset) override {
        constexpr uint64_t names = 1 << 14;
        const std::vector<uchar> bytes = region.bytes(offset, names);
        ByteReader reader(bytes);
        const bool is_schema = reader.take(record_head)[0] == Schema;
        const auto id = reader.number<uint16_t>();
        if (is_schema) {
            types_[id] = message_type_named(reader.counted_text());
            return;
        }
        const auto type = types_.find(reader.number<uint16_t>());
        const std::string topic = reader.counted_text(), encoding = reader.counted_text();
        define(
            id, topic, type == types_.end() ? MessageType::Other : type->second,
            encoding == "cdr" ? Serialisation::Cdr : (encoding == "ros1" ? Serialisation::Ros1 : Serialisation::Other));
    }

    std::vector<std::pair<int64_t, uint64_t>> index_entries(Bytes content) const override {
        std::vector<std::pair<int64_t, uint64_t>> entries;
        for (ByteReader reader(content); reader.left() >= 16;) {
            const auto time = reader.number<int64_t>();
            entries.emplace_back(time, reader.number<uint64_t>());
        }
        return entries;
    }

    std::map<uint16_t, MessageType> types_;
};

}  // namespace

MessageLogPtr open_mcap_log(const Path& path) {
    return std::make_unique<McapLog>(path);
}

}  // namespace depthlens
