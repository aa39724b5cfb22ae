#pragma once

#include "core/base/files.h"
#include "core/methods/coding/multiview/coded_group.h"
#include "core/methods/coding/multiview/coding_record.h"

namespace depthlens {

inline constexpr int multiview_version = 1;
inline constexpr std::string_view multiview_extension = ".dlmv";

/// The start of a file, and then each of its groups in turn, with lengths and checksums.
std::vector<uchar> multiview_file_start(const MultiviewHeader& header);
std::vector<uchar> multiview_file_group(const CodedGroup& group, const MultiviewHeader& header, int index);

/// A file of the multiview codec. Failures are InputErrors that name it.
class MultiviewFile {
public:
    /// Checks every part, but keeps none in memory.
    explicit MultiviewFile(const Path& path);

    const Path& path() const { return path_; }
    const MultiviewHeader& header() const { return header_; }
    const StreamSizes& sizes() const { return sizes_; }
    CodedGroup group(int index) const;

    /// A raw HEVC stream, as any player reads it.
    void write_base_view(const Path& target) const;

private:
    /// Moves `offset` past it.
    std::vector<uchar> read_part(uint64_t& offset) const;
    void survey();

    Path path_;
    InputFile file_;
    MultiviewHeader header_;
    std::vector<uint64_t> group_offsets_;
    StreamSizes sizes_;
};

/// The message for a fault that the file's checksums did not catch.
std::string damaged_multiview(const std::exception& cause);

}  // namespace depthlens
