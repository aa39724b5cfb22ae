#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/io/formats/file_names.h"
#include "core/io/meaning/depth_description.h"
#include "core/io/recordings/recording.h"

namespace depthlens {

/// Which stream is wanted of a file that has several.
struct StreamWish {
    std::string name;                         ///< empty for the likeliest
    std::optional<StreamContent> content;     ///< where the purpose does not say it
    const RecordedStream* partner = nullptr;  ///< the depth that it is to go with
};

/// The pictures of one file. Only a recording has the last two.
struct OpenPictures {
    RasterStreamPtr pictures;
    RecordingPtr recording;
    const RecordedStream* stream = nullptr;
};

/// Throws InputError.
OpenPictures open_pictures(const Path& file, Purpose purpose, const RawLayout& layout = {},
                           const StreamWish& wish = {});

/// The pictures that one path stands for: those inside a file, or the files of a folder, a pattern or a list.
class Track {
public:
    /// Throws InputError.
    Track(const Path& path, Purpose purpose, const RawLayout& layout, StreamWish wish = {});

    const Path& path() const { return path_; }
    int size() const { return static_cast<int>(entries_.size()); }
    /// The frames inside one file all have its path.
    const std::vector<NumberedFile>& entries() const { return entries_; }
    bool is_one_file() const { return is_one_file_; }
    /// That of the first file that opens.
    const OpenPictures& first() const { return first_; }
    /// What DepthLens said of this depth when it wrote it, and where.
    const std::optional<std::pair<DepthDescription, Path>>& description() const { return description_; }

    OpenPictures open(int index) const;
    Raster read(int index) const;
    std::optional<double> frames_per_second() const;
    std::vector<std::string> notes() const;

private:
    void take_description();

    Path path_;
    Purpose purpose_;
    RawLayout layout_;
    StreamWish wish_;
    std::vector<NumberedFile> entries_;
    OpenPictures first_;
    bool is_one_file_ = false;
    std::optional<std::pair<DepthDescription, Path>> description_;
    std::vector<std::string> notes_;
};

}  // namespace depthlens
