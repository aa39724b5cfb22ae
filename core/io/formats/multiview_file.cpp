#include "core/io/formats/multiview_file.h"

#include <fmt/format.h>
#include <zlib.h>

#include "core/base/error.h"
#include "core/methods/coding/multiview/format.h"

namespace depthlens {
namespace {

constexpr std::array<uchar, 4> signature{'D', 'L', 'M', 'V'};
constexpr size_t word = 4;

void append_word(std::vector<uchar>& bytes, uint64_t value) {
    for (size_t i = 0; i < word; ++i) bytes.push_back(static_cast<uchar>(value >> 8 * i));
}

uint32_t word_at(const uchar* bytes) {
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | uint32_t{bytes[3]} << 24;
}

void append_part(std::vector<uchar>& bytes, Bytes part) {
    if (part.size() > UINT32_MAX) throw InputError("a group of frames takes over 4 GiB; lower --period");
    append_word(bytes, part.size());
    append_word(bytes, crc32_z(0, part.data(), part.size()));
    bytes.insert(bytes.end(), part.begin(), part.end());
}

}  // namespace

std::string damaged_multiview(const std::exception& cause) {
    return fmt::format("it is damaged: {}; get another copy, or encode it again", cause.what());
}

std::vector<uchar> multiview_file_start(const MultiviewHeader& header) {
    std::vector<uchar> bytes(signature.begin(), signature.end());
    append_word(bytes, multiview_version);
    append_part(bytes, header_bytes(header));
    return bytes;
}

std::vector<uchar> multiview_file_group(const CodedGroup& group, const MultiviewHeader& header, int index) {
    std::vector<uchar> bytes;
    append_part(bytes, group_bytes(group, header, index));
    return bytes;
}

MultiviewFile::MultiviewFile(const Path& path) : path_(path), file_(path) {
    std::array<uchar, 2 * word> start{};
    const size_t present = file_.read(0, start);
    if (!std::equal(signature.begin(), signature.end(), start.begin()))
        throw InputError(path, "this is not a DepthLens multiview file; those come from 'depthlens-cli encode'");
    const uint32_t version = word_at(&start[word]);
    if (present == start.size() && version != multiview_version) {
        throw InputError(path,
                         fmt::format("this file is of version {}, and this release reads version {}; update DepthLens",
                                     version, multiview_version));
    }
    try {
        survey();
    } catch (const FormatError& error) {
        throw InputError(path, damaged_multiview(error));
    }
}

void MultiviewFile::survey() {
    uint64_t offset = 2 * word;
    header_ = parse_header(read_part(offset));
    sizes_ = {.views = std::vector<StreamSizes::OfView>(header_.rig.views.size()), .total = file_.size()};
    for (int index = 0; index < header_.group_count(); ++index) {
        group_offsets_.push_back(offset);
        const CodedGroup group = parse_group(read_part(offset), header_, index);
        for (size_t i = 0; i < group.views.size(); ++i) {
            sizes_.views[i].texture += bytes_of(group.views[i].texture);
            sizes_.views[i].depth += bytes_of(group.views[i].depth);
            sizes_.block_maps += block_map_size(group.views[i]);
        }
        sizes_.noise += bytes_of(group.noise_energy) + group.envelopes.size() * sizeof(NoiseEnvelope);
    }
    if (offset != file_.size()) throw FormatError(fmt::format("{} bytes follow its last frame", file_.size() - offset));
}

std::vector<uchar> MultiviewFile::read_part(uint64_t& offset) const {
    std::array<uchar, 2 * word> lead{};
    const auto cut_short = [&] { return FormatError(fmt::format("it is cut short, at {} bytes", file_.size())); };
    if (file_.read(offset, lead) != lead.size() || offset + lead.size() + word_at(lead.data()) > file_.size())
        throw cut_short();
    std::vector<uchar> part(word_at(lead.data()));
    if (file_.read(offset + lead.size(), part) != part.size()) throw cut_short();
    if (crc32_z(0, part.data(), part.size()) != word_at(&lead[word]))
        throw FormatError(fmt::format("the part at byte {} fails its checksum", offset));
    offset += lead.size() + part.size();
    return part;
}

CodedGroup MultiviewFile::group(int index) const {
    try {
        uint64_t offset = group_offsets_.at(index);
        return parse_group(read_part(offset), header_, index);
    } catch (const FormatError& error) {
        throw InputError(path_, damaged_multiview(error));
    }
}

void MultiviewFile::write_base_view(const Path& target) const {
    AtomicFile file(target);
    for (int index = 0; index < header_.group_count(); ++index) {
        const CodedGroup coded = group(index);
        for (const std::vector<uchar>& unit : coded.views[0].texture) file.write(unit);
    }
    file.commit();
}

}  // namespace depthlens
