#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/base/files.h"
#include "core/data/raster.h"

namespace depthlens {

/// What the user has said about a file without a header. What is left unset comes from its name or its metadata file.
struct RawLayout {
    cv::Size size;
    std::string pixel_format;  ///< one of raw_pixel_formats(), or a synonym

    bool operator==(const RawLayout&) const = default;
};

/// The pictures of one file. Safe to use from several threads.
class RasterStream {
public:
    virtual ~RasterStream() = default;

    virtual int frame_count() const = 0;

    /// Throws InputError, naming the file and the frame.
    virtual Raster read(int index) const = 0;

    virtual std::optional<double> frames_per_second() const { return std::nullopt; }

    /// When a frame was taken or is shown, on the file's own clock. All frames have a time, in rising order, or none.
    virtual std::optional<double> seconds_of(int /*index*/) const { return std::nullopt; }
    /// What was guessed in opening it, with the reason, a sentence each.
    virtual std::vector<std::string> notes() const { return {}; }
};

using RasterStreamPtr = std::shared_ptr<const RasterStream>;

/// Opens any one file of pictures, without reading more of it than its header. Throws InputError.
/// `array` names one of an .npz archive.
RasterStreamPtr open_raster_stream(const Path& path, Purpose purpose, const RawLayout& layout = {},
                                   const std::string& array = {});

/// Whether the name ends as a picture, an array, a raw file or a video does.
bool has_raster_extension(const Path& path);

/// Whether it ends as a file without a header does.
bool has_raw_extension(const Path& path);

/// As FFmpeg names them: "gray", "gray16le", "yuv420p", "yuv420p10le" and so on.
const std::vector<std::string>& raw_pixel_formats();

}  // namespace depthlens
