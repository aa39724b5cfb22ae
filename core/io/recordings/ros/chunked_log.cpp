#include "core/io/recordings/ros/chunked_log.h"

#include <algorithm>

namespace depthlens {

std::vector<uchar> ChunkedLog::Region::bytes(uint64_t offset, uint64_t count) const {
    count = std::min(count, size - std::min(offset, size));
    check_chunk_size(count);
    if (inflated)
        return count == 0 ? std::vector<uchar>()
                          : std::vector(inflated->data() + offset, inflated->data() + offset + count);
    std::vector<uchar> result(count);
    result.resize(file->read(start + offset, result));
    return result;
}

std::vector<uchar> ChunkedLog::read(const LoggedMessage& message, uint64_t most) const {
    const Region region = region_of(message.block);
    const Record record = record_at(region, message.offset);
    if (record.kind != Record::Kind::Message || record.start > region.size || record.size > region.size - record.start)
        throw FormatError("the recording is damaged here; copy it again");
    // rosbag2 can compress each message by itself.
    const bool is_packed = is_zstd(region.bytes(record.start, std::min<uint64_t>(record.size, 4)));
    std::vector<uchar> bytes = region.bytes(record.start, is_packed ? record.size : std::min(record.size, most));
    return is_packed ? inflated(Compression::Zstd, bytes, largest_chunk) : bytes;
}

ChunkedLog::Region ChunkedLog::region_of(uint64_t block) const {
    if (block == 0) return whole_file();
    const Record& chunk = chunks_[block - 1];
    const uint64_t size = std::min(chunk.size, file_.size() - std::min(chunk.start, file_.size()));
    if (chunk.compression == Compression::None) return {&file_, chunk.start, size};
    {
        const std::scoped_lock lock(mutex_);
        const auto found = std::ranges::find(last_inflated_, block, &std::pair<uint64_t, Region>::first);
        if (found != last_inflated_.end()) return found->second;
    }
    const auto bytes = std::make_shared<const std::vector<uchar>>(
        inflated(chunk.compression, whole_file().bytes(chunk.start, size), chunk.inflated_size));
    // A frame's colour and depth lie in neighbouring chunks.
    const std::scoped_lock lock(mutex_);
    last_inflated_.emplace_front(block, Region{nullptr, 0, bytes->size(), bytes});
    if (last_inflated_.size() > 3) last_inflated_.pop_back();
    return last_inflated_.front().second;
}

/// Nothing if the record is damaged, or cut off. What there is of a chunk still counts.
std::optional<ChunkedLog::Record> ChunkedLog::readable_record(const Region& region, uint64_t offset) const {
    if (offset >= region.size) return std::nullopt;
    try {
        Record record = record_at(region, offset);
        if (record.start > region.size) return std::nullopt;
        if (record.kind == Record::Kind::Chunk) record.size = std::min(record.size, region.size - record.start);
        return record.size <= region.size - record.start ? std::optional(record) : std::nullopt;
    } catch (const FormatError&) {
        return std::nullopt;
    }
}

void ChunkedLog::define(uint32_t channel, const std::string& topic, MessageType type, Serialisation serialisation) {
    constexpr size_t most_channels = 1 << 16;
    if (channels_.contains(channel)) return;
    if (channels_.size() >= most_channels) throw FormatError("it has more than the limit of 65,536 channels");
    Topic& entry = topics.try_emplace(topic, Topic{type, serialisation}).first->second;
    channels_[channel] = entry.type == type && entry.serialisation == serialisation ? &entry : nullptr;
}

void ChunkedLog::add(uint32_t channel, int64_t nanoseconds, uint64_t block, uint64_t offset) {
    const auto found = channels_.find(channel);
    if (found != channels_.end() && found->second) found->second->add({nanoseconds, this, block, offset});
}

void ChunkedLog::scan(const Region& region, uint64_t from, std::optional<uint64_t> block_to_index) {
    while (const std::optional<Record> record = readable_record(region, from)) {
        if (record->kind == Record::Kind::Definition) take_definition(region, from);
        if (record->kind == Record::Kind::Message && block_to_index)
            add(record->channel, record->nanoseconds, *block_to_index, from);
        from = record->start + record->size;
    }
}

/// Gives where the next record begins.
uint64_t ChunkedLog::take_chunk(const Record& chunk) {
    if (chunk.compression != Compression::None) {
        check_chunk_size(chunk.inflated_size);
        seconds_to_peek_at_all +=
            static_cast<double>(chunk.inflated_size) / (chunk.compression == Compression::Bzip2 ? 2e7 : 5e8);
    }
    chunks_.push_back(chunk);
    const Region file = whole_file();
    std::vector<Record> indices;
    uint64_t next = chunk.start + chunk.size;
    std::optional<Record> record;
    for (; (record = readable_record(file, next)) && record->kind == Record::Kind::Index;
         next = record->start + record->size)
        indices.push_back(*record);
    // The indices are complete only if something follows them.
    if (!record) indices.clear();
    if (indices.empty() ||
        std::ranges::any_of(indices, [&](const Record& index) { return !channels_.contains(index.channel); }))
        scan(region_of(chunks_.size()), 0, indices.empty() ? std::optional(chunks_.size()) : std::nullopt);
    for (const Record& index : indices) {
        const Topic* topic = channels_[index.channel];
        if (!topic || topic->type == MessageType::Other) continue;
        for (const auto& [nanoseconds, offset] : index_entries(file.bytes(index.start, index.size)))
            add(index.channel, nanoseconds, chunks_.size(), offset);
    }
    return next;
}

void ChunkedLog::build_index(uint64_t first_record, uint64_t summary) {
    const Region file = whole_file();
    if (summary > first_record) scan(file, summary, std::nullopt);
    is_cut_off = true;
    for (uint64_t at = first_record; const std::optional<Record> record = readable_record(file, at);) {
        if (record->kind == Record::Kind::Definition) take_definition(file, at);
        if (record->kind == Record::Kind::Message) add(record->channel, record->nanoseconds, 0, at);
        is_cut_off = record->kind != Record::Kind::End && at != summary;
        if (!is_cut_off) return;
        at = record->kind == Record::Kind::Chunk ? take_chunk(*record) : record->start + record->size;
    }
}

}  // namespace depthlens
