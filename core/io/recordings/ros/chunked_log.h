#pragma once

#include <list>
#include <mutex>
#include <optional>

#include "core/io/recordings/inflation.h"
#include "core/io/recordings/ros/message_log.h"

namespace depthlens {

/// What ROS 1 bags and MCAP files share: records, some of which are chunks of further records, each with its index
/// after it. Opening steps from record to record, and looks into a chunk only if its index or its topics are not known.
class ChunkedLog : public MessageLog {
public:
    std::vector<uchar> read(const LoggedMessage& message, uint64_t most) const final;

protected:
    /// The file, or the inside of a chunk.
    struct Region {
        const InputFile* file = nullptr;
        uint64_t start = 0, size = 0;
        std::shared_ptr<const std::vector<uchar>> inflated;

        /// Fewer at its end. Throws FormatError for more than a chunk may hold.
        std::vector<uchar> bytes(uint64_t offset, uint64_t count) const;
    };

    struct Record {
        enum class Kind { Other, Definition, Message, Chunk, Index, End };

        Kind kind = Kind::Other;
        uint64_t start = 0, size = 0;  ///< of its content; it may claim to reach past the region
        uint32_t channel = 0;
        int64_t nanoseconds = 0;
        Compression compression = Compression::None;
        uint64_t inflated_size = 0;
    };

    explicit ChunkedLog(const Path& path) : file_(path) {}

    Region whole_file() const { return {&file_, 0, file_.size()}; }
    /// `summary` is where the topics are listed once more, or 0 in a file that was never closed.
    void build_index(uint64_t first_record, uint64_t summary);
    /// A topic may come through several channels.
    void define(uint32_t channel, const std::string& topic, MessageType type, Serialisation serialisation);

private:
    /// Throws FormatError.
    virtual Record record_at(const Region& region, uint64_t offset) const = 0;
    virtual void take_definition(const Region& region, uint64_t offset) = 0;
    /// The time of each message of an index, and its offset in the chunk.
    virtual std::vector<std::pair<int64_t, uint64_t>> index_entries(Bytes content) const = 0;

    std::optional<Record> readable_record(const Region& region, uint64_t offset) const;
    Region region_of(uint64_t block) const;
    void scan(const Region& region, uint64_t from, std::optional<uint64_t> block_to_index);
    uint64_t take_chunk(const Record& chunk);
    void add(uint32_t channel, int64_t nanoseconds, uint64_t block, uint64_t offset);

    InputFile file_;
    std::vector<Record> chunks_;  ///< block N is chunk N - 1, and block 0 the file itself
    std::map<uint32_t, Topic*> channels_;
    mutable std::mutex mutex_;
    mutable std::list<std::pair<uint64_t, Region>> last_inflated_;
};

}  // namespace depthlens
