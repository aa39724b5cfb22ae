#include "core/io/formats/raw.h"

#include <fmt/format.h>

#include <sstream>

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/io/formats/file_stream.h"
#include "core/io/formats/raw_guess.h"

namespace depthlens {
namespace {

struct Metadata {
    Path path;
    cv::Size size;
    std::optional<PixelFormat> format;
};

std::optional<Metadata> read_metadata(const Path& path) {
    if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) return std::nullopt;
    Metadata metadata{path, {}, {}};
    std::istringstream lines(to_lower(read_text(path)));
    for (std::string line; std::getline(lines, line);) {
        std::erase_if(line, [](char letter) { return letter == ' ' || letter == '"'; });
        const size_t comma = line.find_first_of(",;\t");
        if (comma == std::string::npos) continue;
        const std::string key = line.substr(0, comma);
        const std::string value = line.substr(comma + 1, line.find_first_of(",;\t", comma + 1) - comma - 1);
        const double number = parse_number(value).value_or(0);
        const int whole = number > 0 && number < 1e9 ? static_cast<int>(number) : 0;
        if (key == "resolutionx") metadata.size.width = whole;
        if (key == "resolutiony") metadata.size.height = whole;
        if (key == "format") metadata.format = parse_pixel_format(value);
    }
    if (metadata.size.empty()) return std::nullopt;
    return metadata;
}

/// X_Depth.raw has X_Depth_metadata.csv, and X_Depth_STAMP.raw has X_Depth_metadata_STAMP.csv.
std::optional<Metadata> find_metadata(const Path& path, uint64_t length) {
    const Path folder = path.parent_path();
    std::string stem = path.stem().string();
    if (auto metadata = read_metadata(folder / (stem + "_metadata.csv"))) return metadata;
    if (const size_t last = stem.rfind('_'); last != std::string::npos) {
        if (auto metadata = read_metadata(folder / (stem.insert(last, "_metadata") + ".csv"))) return metadata;
    }
    // One that is not named after the file counts only if the file is exactly the frame that it describes.
    const NameHints hints = hints_in_name(path);
    if (hints.size || hints.format) return std::nullopt;
    auto shared = read_metadata(folder / "metadata.csv");
    if (!shared || !shared->format || std::max(shared->size.width, shared->size.height) > max_side) return std::nullopt;
    return shared->format->frame_bytes(shared->size) == length ? shared : std::nullopt;
}

class RawStream : public FileStream {
public:
    RawStream(const Path& path, Purpose purpose, const RawLayout& layout) : FileStream(path), purpose_(purpose) {
        const InputFile file(path);
        const NameHints hints = hints_in_name(path);
        const bool all_given = layout.size != cv::Size() && !layout.pixel_format.empty();
        const std::optional<Metadata> metadata = all_given ? std::nullopt : find_metadata(path, file.size());
        size_ = choose_size(layout, metadata, hints);
        format_ = choose_format(layout, metadata, hints, file);

        const uint64_t frame = format_.frame_bytes(size_);
        if (file.size() < frame) {
            throw FormatError(
                fmt::format("a {}x{} frame of {} takes {} bytes and the file has {}: it is truncated, or "
                            "needs another --raw-size WxH or --pixel-format F",
                            size_.width, size_.height, format_.name(), frame, file.size()));
        }
        set_frame_count((file.size() + frame - 1) / frame);
        if (file.size() % frame != 0) {
            add_note(
                fmt::format("Frame {} has only {} of its {} bytes: the file is truncated, or its size or pixel "
                            "format is another.",
                            frame_count() - 1, file.size() % frame, frame));
        }
    }

private:
    cv::Size choose_size(const RawLayout& layout, const std::optional<Metadata>& metadata, const NameHints& hints) {
        if (layout.size != cv::Size()) return checked_size(layout.size.width, layout.size.height);
        if (!metadata && !hints.size)
            throw FormatError("this file has no header, and its name gives no size; add --raw-size WxH");
        const cv::Size size = metadata ? metadata->size : *hints.size;
        add_note(fmt::format("The size, {}x{}, comes from {}.", size.width, size.height,
                             metadata ? metadata->path.filename().string() : "the file's name"));
        return checked_size(size.width, size.height);
    }

    PixelFormat choose_format(const RawLayout& layout, const std::optional<Metadata>& metadata, const NameHints& hints,
                              const InputFile& file) {
        if (!layout.pixel_format.empty()) {
            if (const auto format = parse_pixel_format(layout.pixel_format)) return *format;
            throw FormatError(fmt::format("'{}' is not a known pixel format; --pixel-format takes {}",
                                          layout.pixel_format, fmt::join(raw_pixel_formats(), ", ")));
        }
        std::optional<FormatGuess> guess;
        if (metadata && metadata->format) {
            guess = {*metadata->format, metadata->path.filename().string() + " says so"};
        } else if (hints.format) {
            guess = {*hints.format, "the file's name says so"};
        } else {
            guess = guess_pixel_format(file, size_, hints);
        }
        if (!guess) {
            throw FormatError(
                fmt::format("its name, length and content do not settle the pixel format of its {}x{} frames; "
                            "add --pixel-format F, such as gray, gray16le or yuv420p",
                            size_.width, size_.height));
        }
        add_note(fmt::format("The pixel format was taken as {}, because {}.", guess->format.name(), guess->reason));
        return guess->format;
    }

    Raster decode(int index) const override {
        return read_raw_frame(InputFile(path()), index * format_.frame_bytes(size_), size_, format_, purpose_);
    }

    Purpose purpose_;
    cv::Size size_;
    PixelFormat format_;
};

}  // namespace

RasterStreamPtr open_raw(const Path& path, Purpose purpose, const RawLayout& layout) {
    return std::make_shared<RawStream>(path, purpose, layout);
}

}  // namespace depthlens
