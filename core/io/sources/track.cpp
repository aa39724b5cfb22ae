#include "core/io/sources/track.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/files.h"
#include "core/io/meaning/name_roles.h"
#include "core/io/recordings/stream_choice.h"
#include "core/io/sources/input.h"
#include "core/io/sources/layouts/layout.h"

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

OpenPictures open_pictures(const Path& file, Purpose purpose, const RawLayout& layout, const StreamWish& wish) {
    if (const RecordingPtr recording = open_recording(file)) {
        const StreamContent content =
            wish.content.value_or(purpose == Purpose::Depth ? StreamContent::Depth : StreamContent::Colour);
        const RecordedStream& stream = chosen_stream(*recording, file, wish.name, content, wish.partner);
        return {pictures_of(recording, stream, file), recording, &stream};
    }
    try {
        return {open_raster_stream(file, purpose, layout, wish.name)};
    } catch (const InputError& error) {
        std::error_code ignored;
        if (has_raw_extension(file) && std::filesystem::exists(file, ignored)) throw OpenQuestion(error.what());
        throw;
    }
}

Track::Track(const Path& path, Purpose purpose, const RawLayout& layout, StreamWish wish)
    : path_(path), purpose_(purpose), layout_(layout), wish_(std::move(wish)) {
    const RecordingPtr bag = is_folder(path) ? open_recording(path) : nullptr;
    if (is_folder(path) && !bag) {
        entries_ = pictures_in(path, purpose);
    } else if (is_pattern(path)) {
        entries_ = files_matching(path);
    } else {
        entries_ = listed_pictures(path, purpose).value_or(as_sequence({path}));
    }
    first_ = first_that_works(size(), [this](int index) { return open(index); });
    is_one_file_ = entries_.size() == 1;
    if (const int count = first_.pictures->frame_count(); is_one_file_ && (count > 1 || first_.recording)) {
        entries_.assign(count, {Path(entries_[0].path)});
        for (int i = 0; i < count; ++i) entries_[i].seconds = first_.pictures->seconds_of(i);
    }
    if (purpose == Purpose::Depth) take_description();
}

void Track::take_description() {
    try {
        description_ = description_of(entries_[0].path);
    } catch (const InputError& error) {
        notes_.push_back(fmt::format("Not used: {}.", error.what()));
    }
    if (!description_) return;
    const std::vector<DepthDescription::Entry>& frames = description_->first.frames;
    std::map<std::string, const DepthDescription::Entry*> by_file;
    for (const DepthDescription::Entry& frame : frames) by_file[frame.file] = &frame;
    for (size_t i = 0; i < entries_.size(); ++i) {
        const auto* frame = is_one_file_ && frames.size() == entries_.size()
                                ? &frames[i]
                                : by_file[entries_[i].path.filename().string()];
        if (!frame) continue;
        entries_[i].seconds = frame->seconds;
        if (is_one_file_ && !frame->seconds) entries_[i].number = frame->number;
    }
}

OpenPictures Track::open(int index) const {
    return is_one_file_ ? first_ : open_pictures(entries_.at(index).path, purpose_, layout_, wish_);
}

Raster Track::read(int index) const {
    return open(index).pictures->read(is_one_file_ ? index : 0);
}

std::optional<double> Track::frames_per_second() const {
    if (is_one_file_) return first_.pictures->frames_per_second();
    const auto first = entries_.front().seconds, last = entries_.back().seconds;
    return first && last > first ? std::optional((size() - 1) / (*last - *first)) : std::nullopt;
}

std::vector<std::string> Track::notes() const {
    std::vector<std::string> all =
        is_one_file_ || has_raw_extension(entries_[0].path) ? first_.pictures->notes() : std::vector<std::string>();
    all.insert(all.end(), notes_.begin(), notes_.end());
    if (!first_.recording) return all;
    all.insert(all.end(), first_.recording->notes.begin(), first_.recording->notes.end());
    const auto is_picture = [](const RecordedStream& one) {
        return one.content == StreamContent::Colour || one.content == StreamContent::Grey;
    };
    std::vector<std::string> others;
    for (const RecordedStream& other : first_.recording->streams) {
        if (&other != first_.stream &&
            (other.content == first_.stream->content || (is_picture(other) && is_picture(*first_.stream))))
            others.push_back(other.name);
    }
    const char* role = purpose_ == Purpose::Depth ? "depth" : "texture";
    all.push_back(fmt::format("{}: {}.", path_.filename().empty() ? path_.string() : path_.filename().string(),
                              first_.recording->format));
    if (!others.empty()) {
        const std::string choice = fmt::format("; --{}-stream chooses another: {}", role, fmt::join(others, ", "));
        all.push_back(fmt::format("The {} is the stream {}{:.300}.", role, first_.stream->name,
                                  wish_.name.empty() ? choice : ""));
    }
    return all;
}

}  // namespace depthlens
