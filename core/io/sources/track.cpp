#include "core/io/sources/track.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/io/sources/input.h"
#include "core/io/sources/name_roles.h"

namespace depthlens {
namespace {

/// A folder may hold both sorts of picture; then the names say which are wanted.
std::vector<NumberedFile> pictures_in(const Path& folder, Purpose purpose) {
    std::vector<Path> files = files_in(folder);
    std::erase_if(files, [](const Path& file) { return !has_raster_extension(file); });
    if (files.empty())
        throw InputError(folder, "this folder holds no pictures; to look in its sub-folders, use --input");
    const auto role_of = [](const Path& file) { return role_in_name(file.filename().string()); };
    const NameRole wanted = purpose == Purpose::Depth ? NameRole::Depth : NameRole::Texture;
    const bool any_wanted = std::ranges::any_of(files, [&](const Path& file) { return role_of(file) == wanted; });
    std::vector<Path> chosen = files;
    std::erase_if(chosen, [&](const Path& file) { return role_of(file) != (any_wanted ? wanted : NameRole::None); });
    if (chosen.empty()) chosen = files;

    const std::vector<FileFamily> families = families_of(chosen);
    const bool mixed = families.size() > 1 &&
                       std::ranges::any_of(families, [](const FileFamily& family) { return family.files.size() > 1; });
    if (mixed) {
        throw OpenQuestion(
            folder, fmt::format("this folder holds several sequences, such as {} and {}; give one as a pattern to {}",
                                families[0].pattern.filename().string(), families[1].pattern.filename().string(),
                                purpose == Purpose::Depth ? "--depth" : "--texture"));
    }
    return as_sequence(chosen);
}

}  // namespace

std::vector<NumberedFile> read_tum_list(const Path& path) {
    const std::string text = read_text(path);
    std::vector<NumberedFile> files;
    int line_number = 0;
    for (const std::string_view whole : lines_of(text)) {
        ++line_number;
        const std::string_view line = trimmed(whole);
        if (line.empty() || line.starts_with('#')) continue;
        const size_t gap = std::min(line.find_first_of(" \t"), line.size());
        const std::optional<double> seconds = parse_number(line.substr(0, gap));
        std::string name(trimmed(line.substr(gap)));
        std::ranges::replace(name, '\\', '/');
        if (!seconds || !std::isfinite(*seconds) || !has_raster_extension(name)) {
            throw InputError(
                path,
                fmt::format("line {} is not a time stamp followed by a picture's path, as in a TUM list", line_number));
        }
        files.push_back({path.parent_path() / name, {}, seconds});
    }
    if (files.empty()) throw InputError(path, "this list names no pictures");
    std::ranges::stable_sort(files, [](const NumberedFile& a, const NumberedFile& b) { return a.seconds < b.seconds; });
    return files;
}

Track::Track(const Path& path, Purpose purpose, const RawLayout& layout)
    : path_(path), purpose_(purpose), layout_(layout) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
        entries_ = pictures_in(path, purpose);
    } else if (is_pattern(path)) {
        entries_ = files_matching(path);
    } else if (extension_of(path) == ".txt") {
        entries_ = read_tum_list(path);
        is_tum_list_ = true;
    } else {
        entries_ = as_sequence({path});
    }
    if (entries_.size() > 1) return;
    stream_ = open(entries_[0].path);
    if (stream_->frame_count() > 1) entries_.assign(stream_->frame_count(), {Path(entries_[0].path)});
}

RasterStreamPtr Track::open(const Path& file) const {
    try {
        return open_raster_stream(file, purpose_, layout_);
    } catch (const InputError& error) {
        std::error_code ignored;
        if (has_raw_extension(file) && std::filesystem::exists(file, ignored)) throw OpenQuestion(error.what());
        throw;
    }
}

Raster Track::read(int index) const {
    return stream_ ? stream_->read(index) : open(entries_.at(index).path)->read(0);
}

std::optional<double> Track::frames_per_second() const {
    if (stream_) return stream_->frames_per_second();
    const auto first = entries_.front().seconds, last = entries_.back().seconds;
    return first && last > first ? std::optional((size() - 1) / (*last - *first)) : std::nullopt;
}

std::vector<std::string> Track::notes() const {
    if (stream_) return stream_->notes();
    return has_raw_extension(entries_[0].path)
               ? first_that_works(size(), [this](int i) { return open(entries_[i].path)->notes(); })
               : std::vector<std::string>();
}

}  // namespace depthlens
