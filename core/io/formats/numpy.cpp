#include "core/io/formats/numpy.h"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <mutex>

#include "core/base/text.h"
#include "core/io/formats/file_stream.h"
#include "core/io/formats/npy_array.h"

namespace depthlens {
namespace {

ReadAt reader_of(const InputFile& file) {
    return [&file](uint64_t offset, std::span<uchar> out) {
        if (file.read(offset, out) == out.size()) return;
        require_bytes(offset + out.size(), file.size());
        throw FormatError("the file could not be read to its end");
    };
}

class NpyStream : public FileStream {
public:
    NpyStream(const Path& path, const InputFile& file, Purpose purpose)
        : FileStream(path), array_(reader_of(file), file.size(), purpose) {
        set_frame_count(array_.frame_count());
        if (const auto note = array_.note()) add_note(*note);
    }

private:
    Raster decode(int index) const override { return array_.frame(reader_of(InputFile(path())), index); }

    NpyArray array_;
};

[[noreturn]] void damaged_archive() {
    throw FormatError("the .npz archive is damaged or truncated; copy or save it again");
}

/// One file of an archive. A deflated one can only be read forwards, so it keeps its place between reads.
class Member {
public:
    Member(const Path& path, zip_uint64_t index) : archive_(open(path)), index_(index) {
        if (zip_stat_index(archive_.get(), index, 0, &facts_) != 0) damaged_archive();
        constexpr uint64_t best_ratio = 1032;  // Deflate's
        require_bytes(facts_.size / (stored() ? 1 : best_ratio), InputFile(path).size());
    }

    using Archive = std::unique_ptr<zip_t, decltype([](zip_t* archive) { zip_discard(archive); })>;

    static Archive open(const Path& path) {
        Archive archive(zip_open(path.c_str(), ZIP_RDONLY, nullptr));
        if (!archive) damaged_archive();
        return archive;
    }

    uint64_t size() const { return facts_.size; }

    ReadAt reader() {
        return [this](uint64_t offset, std::span<uchar> out) {
            require_bytes(offset + out.size(), size());
            move_to(offset);
            take(out);
            // The checksum is tested only by reading past the end.
            if (uchar beyond = 0; position_ == size() && zip_fread(file_.get(), &beyond, 1) < 0) damaged_archive();
        };
    }

private:
    bool stored() const { return facts_.comp_method == ZIP_CM_STORE; }

    void move_to(uint64_t offset) {
        if (!file_ || offset < position_) {
            file_.reset(zip_fopen_index(archive_.get(), index_, 0));
            position_ = 0;
            if (!file_) damaged_archive();
        }
        if (offset == position_) return;
        if (stored()) {
            if (zip_fseek(file_.get(), static_cast<zip_int64_t>(offset), SEEK_SET) != 0) damaged_archive();
            position_ = offset;
        }
        std::vector<uchar> skipped(1 << 16);
        while (position_ < offset) take({skipped.data(), std::min<size_t>(skipped.size(), offset - position_)});
    }

    void take(std::span<uchar> out) {
        if (zip_fread(file_.get(), out.data(), out.size()) != std::ssize(out)) {
            file_.reset();
            damaged_archive();
        }
        position_ += out.size();
    }

    Archive archive_;
    zip_uint64_t index_;
    zip_stat_t facts_{};
    std::unique_ptr<zip_file_t, decltype([](zip_file_t* file) { zip_fclose(file); })> file_;
    uint64_t position_ = 0;
};

struct Candidate {
    std::string name;
    zip_uint64_t index;
    NpyArray array;
};

std::vector<Candidate> pictures_in(const Path& path, Purpose purpose) {
    constexpr zip_int64_t max_arrays = 256;
    const Member::Archive archive = Member::open(path);
    const zip_int64_t count = zip_get_num_entries(archive.get(), 0);
    if (count > max_arrays)
        throw FormatError(fmt::format("the archive holds {} files; stack the frames into one array", count));
    std::vector<Candidate> pictures;
    std::string complaint = "this archive holds no NumPy array; unpack it first";
    for (zip_int64_t index = 0; index < count; ++index) {
        const char* name = zip_get_name(archive.get(), index, 0);
        if (!name || extension_of(name) != ".npy") continue;
        try {
            Member member(path, index);
            pictures.push_back({Path(name).stem().string(), static_cast<zip_uint64_t>(index),
                                NpyArray(member.reader(), member.size(), purpose)});
        } catch (const FormatError& error) {
            complaint = fmt::format("{}: {}", name, error.what());
        }
    }
    if (pictures.empty()) throw FormatError(complaint);
    return pictures;
}

/// Narrows the candidates to those that pass, if any do. True if one is left.
template <class Test>
bool narrow(std::vector<Candidate>& candidates, const Test& passes) {
    if (std::ranges::any_of(candidates, passes)) std::erase_if(candidates, std::not_fn(passes));
    return candidates.size() == 1;
}

/// Leaves one candidate, and gives the reason.
std::string choose(std::vector<Candidate>& candidates, Purpose purpose) {
    const bool texture = purpose == Purpose::Texture;
    const auto is_large = [](const Candidate& c) { return std::min(c.array.size().width, c.array.size().height) > 4; };
    if (candidates.size() == 1) return "it is the only picture in the archive";
    const std::vector<std::string> words =
        texture ? std::vector<std::string>{"rgb", "color", "colour", "texture", "image", "img"}
                : std::vector<std::string>{"depth", "disparity", "disp", "pred"};
    for (const std::string& word : words) {
        const auto named = [&](const Candidate& c) {
            return to_lower(c.name) == word || to_lower(c.name) == word + "s";
        };
        if (narrow(candidates, named)) return "of its name";
    }
    // Camera matrices and poses are arrays too.
    if (narrow(candidates, is_large) ||
        narrow(candidates, [&](const Candidate& c) { return c.array.is_colour() == texture; }))
        return "it is the only one of a fitting shape";
    for (const std::string& word : words) {
        const auto named = [&](const Candidate& c) { return to_lower(c.name).find(word) != std::string::npos; };
        if (narrow(candidates, named)) return "of its name";
    }
    std::string names;
    for (const Candidate& candidate : candidates) names += (names.empty() ? "" : ", ") + candidate.name;
    throw FormatError(fmt::format("several arrays could be meant ({:.200}); save the one wanted under the name '{}'",
                                  names, words[0]));
}

class NpzStream : public FileStream {
public:
    NpzStream(const Path& path, const Candidate& chosen, const std::string& reason)
        : FileStream(path), index_(chosen.index), array_(chosen.array) {
        set_frame_count(array_.frame_count());
        add_note(fmt::format("The array '{}' was taken, because {}.", chosen.name, reason));
        if (const auto note = array_.note()) add_note(*note);
    }

private:
    Raster decode(int index) const override {
        const std::scoped_lock lock(mutex_);
        // Kept only after a success, and only for a stack: a folder of single frames must not hold files open.
        std::unique_ptr<Member> member = member_ ? std::move(member_) : std::make_unique<Member>(path(), index_);
        Raster raster = array_.frame(member->reader(), index);
        if (frame_count() > 1) member_ = std::move(member);
        return raster;
    }

    zip_uint64_t index_;
    NpyArray array_;
    mutable std::mutex mutex_;
    mutable std::unique_ptr<Member> member_;
};

}  // namespace

bool is_zip(Bytes start) {
    return as_text(start).starts_with("PK\x03\x04") || as_text(start).starts_with("PK\x05\x06");
}

RasterStreamPtr open_npy(const Path& path, Purpose purpose) {
    return std::make_shared<NpyStream>(path, InputFile(path), purpose);
}

RasterStreamPtr open_npz(const Path& path, Purpose purpose, const std::string& array) {
    std::vector<Candidate> candidates = pictures_in(path, purpose);
    if (!array.empty() &&
        (!narrow(candidates, [&](const Candidate& c) { return c.name == array; }) || candidates[0].name != array))
        throw FormatError(fmt::format("it has no picture named '{}'", array));
    const std::string reason = array.empty() ? choose(candidates, purpose) : "it was asked for";
    return std::make_shared<NpzStream>(path, candidates[0], reason);
}

std::vector<uchar> encode_npy(const cv::Mat1f& numbers) {
    // With its ten bytes of preamble, the header fills 128.
    const std::string header =
        std::string("\x93NUMPY\1\0\x76\0", 10) +
        fmt::format("{:117}\n", fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}), }}",
                                            numbers.rows, numbers.cols));
    std::vector<uchar> bytes(header.begin(), header.end());
    for (int y = 0; y < numbers.rows; ++y)
        bytes.insert(bytes.end(), numbers.ptr(y), numbers.ptr(y) + sizeof(float) * numbers.cols);
    return bytes;
}

}  // namespace depthlens
