#pragma once

#include "core/io/formats/file_names.h"
#include "core/io/formats/raster_stream.h"

namespace depthlens {

/// The pictures that one path stands for: those inside a file, or the files of a folder, a pattern or a TUM list.
class Track {
public:
    /// Throws InputError.
    Track(const Path& path, Purpose purpose, const RawLayout& layout);

    const Path& path() const { return path_; }
    int size() const { return static_cast<int>(entries_.size()); }

    /// The frames inside one file all have its path, and no number.
    const std::vector<NumberedFile>& entries() const { return entries_; }
    bool is_one_file() const { return stream_ != nullptr; }
    bool is_tum_list() const { return is_tum_list_; }

    Raster read(int index) const;
    std::optional<double> frames_per_second() const;
    std::vector<std::string> notes() const;

private:
    RasterStreamPtr open(const Path& file) const;

    Path path_;
    Purpose purpose_;
    RawLayout layout_;
    std::vector<NumberedFile> entries_;
    RasterStreamPtr stream_;
    bool is_tum_list_ = false;
};

/// Lines of "timestamp path", with # comments. Throws InputError.
std::vector<NumberedFile> read_tum_list(const Path& path);

}  // namespace depthlens
